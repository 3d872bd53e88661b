package org.lodestream.kafka;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Text;
import org.lodestream.registry.Registry;
import org.lodestream.site.RegistrySettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows partitions of a topic for as long as it takes. It waits out an outage, notices when the topic is made anew,
 * and names the records that were deleted before it could read them. Kafka's own consumer passes over the last two in silence.
 */
public final class TopicTail implements AutoCloseable {
    /** No topic is deleted, made, filled and fetched from within this time, so the id is checked no more often. */
    private static final long LOOK_EVERY_MS = 200;

    private static final long PATIENCE_MS = 3000;
    private static final long HOLD_MS = 1000;
    private static final Logger LOG = LoggerFactory.getLogger(TopicTail.class);
    private static final int MAX_LOOKS_KEPT = 2000;

    /** Where the partitions ended at one time. */
    private record Look(long timeMs, Map<Integer, Long> ends) {}

    /** A partition whose next record needs a schema that cannot be had. It is paused for a while, and then tried again. */
    private record Hold(String cause, long sinceMs) {}

    private final Cluster cluster;
    private final String topic;
    private final Consumer<String> losses;
    private final Admin admin;
    private final @Nullable Registry registry;
    private final NavigableMap<Integer, Hold> holds = new TreeMap<>();
    private final Map<Integer, Position> positions = new TreeMap<>();
    private final Deque<Look> looks = new ArrayDeque<>();
    private final boolean everyPartition;
    private @Nullable KafkaConsumer<byte[], byte[]> consumer;
    private Map<Integer, Long> ends = Map.of();
    private @Nullable String topicId;
    private @Nullable String problem;
    private int partitionCount;
    private long countedSinceMs;
    private long lookedMs;
    private long caughtUpMs;
    private boolean mustSeek = true;

    /** With {@code everyPartition}, those that are not named with {@link #follow} are read from their start, also ones added later. */
    public TopicTail(Cluster cluster, String topic, boolean everyPartition, Consumer<String> losses) {
        this.cluster = cluster;
        this.topic = topic;
        this.everyPartition = everyPartition;
        this.losses = losses;
        RegistrySettings settings = cluster.registry();
        registry = settings == null ? null : Registry.of(settings);
        admin = cluster.admin();
    }

    public void follow(int partition, Position from) {
        positions.put(partition, from);
        looks.clear();
        lookedMs = 0;
        mustSeek = true;
    }

    public void drop(int partition) {
        positions.remove(partition);
        holds.remove(partition);
        lookedMs = 0;
        mustSeek = true;
    }

    public Map<Integer, Position> positions() {
        return Collections.unmodifiableMap(positions);
    }

    /** Null until the broker has answered. */
    public @Nullable String topicId() {
        return topicId;
    }

    /** Why nothing can be read just now, if so. */
    public @Nullable String problem() {
        return problem != null || holds.isEmpty()
                ? problem
                : (holds.size() == 1 ? "partition " + holds.firstKey() : holds.size() + " partitions") + " of " + topic
                        + " cannot be read while " + holds.firstEntry().getValue().cause;
    }

    /** The latest time on this machine's clock such that every record written before it has been handed over; 0 at first. */
    public long caughtUpMs() {
        return caughtUpMs;
    }

    /** When the present number of partitions was first seen. */
    public long countedSinceMs() {
        return countedSinceMs;
    }

    public long lagRecords() {
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - offset(end.getKey())))
                .sum();
    }

    /** Hands over what comes within a moment. A call that finds a new topic hands over nothing. */
    public void poll(Consumer<RawRecord> records) throws InterruptedException {
        ConsumerRecords<byte[], byte[]> fetched = ConsumerRecords.empty();
        try {
            if (consumer != null && !mustSeek && !consumer.assignment().isEmpty()) {
                resumeHeld(consumer);
                fetched = consumer.poll(Duration.ofMillis(LOOK_EVERY_MS));
            } else if (lookedMs != 0) {
                Thread.sleep(LOOK_EVERY_MS);
            }
        } catch (OffsetOutOfRangeException e) {
            mustSeek = true;
        }
        boolean stale = mustSeek;
        if (mustSeek || Math.abs(System.currentTimeMillis() - lookedMs) >= LOOK_EVERY_MS) {
            stale |= !look();
        }
        if (!stale) {
            handOver(fetched, records);
        }
        while (!looks.isEmpty()
                && looks.element().ends.entrySet().stream().allMatch(end -> offset(end.getKey()) >= end.getValue())) {
            caughtUpMs = Math.max(caughtUpMs, looks.remove().timeMs);
        }
    }

    private void handOver(ConsumerRecords<byte[], byte[]> fetched, Consumer<RawRecord> records)
            throws InterruptedException {
        Map<TopicPartition, Long> reached = new HashMap<>();
        fetched.nextOffsets().forEach((partition, next) -> reached.put(partition, next.offset()));
        for (TopicPartition partition : fetched.partitions()) {
            Hold earlier = holds.remove(partition.partition());
            for (ConsumerRecord<byte[], byte[]> each : fetched.records(partition)) {
                try {
                    records.accept(RawRecord.of(each, registry));
                } catch (IOException e) {
                    if (earlier == null) {
                        LOG.warn("Waiting: {}", e.getMessage());
                    }
                    holds.put(
                            partition.partition(),
                            new Hold(String.valueOf(e.getMessage()), System.currentTimeMillis()));
                    reached.put(partition, each.offset());
                    requireNonNull(consumer).seek(partition, each.offset());
                    consumer.pause(List.of(partition));
                    break;
                }
            }
        }
        reached.forEach((partition, offset) -> positions.put(partition.partition(), new Position(topicId, offset)));
    }

    private void resumeHeld(KafkaConsumer<?, ?> current) {
        if (registry != null) {
            current.resume(current.paused().stream()
                    .filter(partition -> {
                        Hold hold = holds.get(partition.partition());
                        return hold == null || Math.abs(System.currentTimeMillis() - hold.sinceMs) >= HOLD_MS;
                    })
                    .toList());
        }
    }

    private long offset(int partition) {
        return positions.containsKey(partition) ? positions.get(partition).offset() : Long.MAX_VALUE;
    }

    /** Asks the broker about the topic. Returns false if what has just been fetched must be fetched again. */
    private boolean look() throws InterruptedException {
        lookedMs = System.currentTimeMillis();
        try {
            TopicDescription found = requireNonNull(admin.describeTopics(List.of(topic))
                            .topicNameValues()
                            .get(topic))
                    .get(PATIENCE_MS, TimeUnit.MILLISECONDS);
            adopt(found.topicId().toString(), found.partitions().size());
            List<Integer> present = positions.keySet().stream()
                    .filter(partition -> partition < found.partitions().size())
                    .toList();
            mustSeek |= !ends.keySet().containsAll(present);
            ends = offsets(present, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
            boolean undisturbed = !mustSeek;
            if (mustSeek) {
                seek(present);
            }
            if (looks.size() < MAX_LOOKS_KEPT) {
                looks.add(new Look(lookedMs, ends));
            }
            problem = null;
            return undisturbed;
        } catch (ExecutionException | TimeoutException e) {
            if (e instanceof ExecutionException refusal && !(e.getCause() instanceof RetriableException)) {
                IOException failure = cluster.failure(topic, refusal);
                throw new UncheckedIOException(failure.getMessage(), failure);
            }
            problem = e.getCause() instanceof UnknownTopicOrPartitionException
                    ? "there is no topic " + topic
                    : "the broker at " + cluster.bootstrap() + " does not answer";
            mustSeek = true;
            return false;
        }
    }

    private void adopt(String id, int partitions) {
        if (positions.values().stream()
                .anyMatch(position -> position.topicId() != null && !id.equals(position.topicId()))) {
            losses.accept("Topic " + topic + " was deleted and made anew. The new one is read from its start. "
                    + (lagRecords() > 0 ? Text.format("At least %,d records", lagRecords()) : "Any records")
                    + " of the old one that had not been read are lost.");
        }
        if (partitions != partitionCount) {
            partitionCount = partitions;
            countedSinceMs = lookedMs;
        }
        if (!id.equals(topicId)) {
            // A consumer remembers leader epochs, which start again in a new topic.
            closeConsumer();
            looks.clear();
            holds.clear();
            ends = Map.of();
            topicId = id;
        }
        for (int partition = 0; everyPartition && partition < partitions; partition++) {
            positions.putIfAbsent(partition, Position.EARLIEST);
        }
        positions.replaceAll((partition, at) -> new Position(
                id, at.topicId() == null || id.equals(at.topicId()) ? at.offset() : Position.EARLIEST.offset()));
    }

    private void seek(List<Integer> present) throws InterruptedException, ExecutionException, TimeoutException {
        Map<Integer, Long> starts = offsets(present, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
        Map<Integer, Long> written = offsets(present, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
        if (consumer == null) {
            Properties properties = cluster.readerProperties();
            properties.setProperty(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
            properties.putIfAbsent(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "2000");
            consumer = new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        }
        consumer.assign(present.stream()
                .map(partition -> new TopicPartition(topic, partition))
                .toList());
        for (int partition : present) {
            long offset = offset(partition);
            long start = starts.getOrDefault(partition, 0L);
            if (offset >= 0 && offset < start) {
                losses.accept(Text.format(
                        "Up to %,d records of %s, partition %d, were deleted before they were read, and are lost. Keep the topic's records for longer.",
                        start - offset, topic, partition));
            } else if (offset > written.getOrDefault(partition, 0L)) {
                losses.accept(Text.format(
                        "Partition %d of %s now ends before offset %,d, which had been reached. It was cut short or made anew, and is read from its start.",
                        partition, topic, offset));
                offset = start;
            }
            positions.put(partition, new Position(topicId, Math.max(offset, start)));
            holds.remove(partition);
            consumer.seek(new TopicPartition(topic, partition), offset(partition));
        }
        mustSeek = false;
    }

    private Map<Integer, Long> offsets(List<Integer> partitions, OffsetSpec which, IsolationLevel isolation)
            throws InterruptedException, ExecutionException, TimeoutException {
        Map<Integer, Long> offsets = new TreeMap<>();
        admin.listOffsets(
                        partitions.stream()
                                .collect(Collectors.toMap(
                                        partition -> new TopicPartition(topic, partition), partition -> which)),
                        new ListOffsetsOptions(isolation))
                .all()
                .get(PATIENCE_MS, TimeUnit.MILLISECONDS)
                .forEach((partition, found) -> offsets.put(partition.partition(), found.offset()));
        return offsets;
    }

    private void closeConsumer() {
        if (consumer != null) {
            consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
        }
        consumer = null;
        mustSeek = true;
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        closeConsumer();
    }
}
