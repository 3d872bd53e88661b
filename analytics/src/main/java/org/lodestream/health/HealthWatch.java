package org.lodestream.health;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.Heartbeat;
import org.lodestream.records.InputException;
import org.lodestream.site.Site;

/** Keeps asking the broker how the job is doing, on a thread of its own. It needs nothing of Flink, so it serves a job on any cluster. */
public final class HealthWatch implements AutoCloseable {
    private static final long EVERY_MS = 1000;
    private static final long PATIENCE_MS = 5000;

    private final Site site;
    private final Cluster kafka;
    private final @Nullable Supplier<Map<Integer, Heartbeat>> local;
    private final long sinceMs = System.currentTimeMillis();
    private final AtomicInteger newStarts = new AtomicInteger();
    private final Thread thread = new Thread(this::run, "watch the job");
    private @Nullable Refusals refusals;
    private volatile JobHealth.Facts facts = new JobHealth.Facts(List.of(), -1, -1, -1, "");

    /** A job in this process hands its heartbeats over itself. With null, they are read from its consumer group. */
    public HealthWatch(Site site, Cluster kafka, @Nullable Supplier<Map<Integer, Heartbeat>> local) {
        this.site = site;
        this.kafka = kafka;
        this.local = local;
        thread.setDaemon(true);
        thread.start();
    }

    public JobHealth health() {
        return JobHealth.of(facts, site.job().checkpointIntervalUs() / 1000, sinceMs, System.currentTimeMillis());
    }

    /** For a new start of the whole job, after which Flink counts its own restarts from zero. */
    public void countRestart() {
        newStarts.set(Math.max(newStarts.get(), facts.restarts()) + 1);
    }

    private void run() {
        try {
            while (true) {
                watch();
                Thread.sleep(EVERY_MS);
            }
        } catch (InterruptedException closed) {
            // That is how it ends.
        } finally {
            if (refusals != null) {
                refusals.close();
            }
        }
    }

    /** Returns when the client itself has failed. */
    private void watch() throws InterruptedException {
        try (Admin admin = kafka.admin()) {
            while (true) {
                try {
                    facts = ask(admin);
                } catch (ExecutionException | TimeoutException e) {
                    obstruct(
                            e.getCause() instanceof UnknownTopicOrPartitionException
                                    ? "There is no topic " + site.topics().readings() + "."
                                    : e.getCause() instanceof AuthorizationException
                                            ? "The job's health cannot be seen without Describe on group "
                                                    + site.consumerGroup() + " and topic "
                                                    + site.topics().readings() + "."
                                            : "The broker at " + kafka.bootstrap() + " does not answer.");
                }
                Thread.sleep(EVERY_MS);
            }
        } catch (RuntimeException e) {
            obstruct("The job's health cannot be seen: " + e.getMessage());
        }
    }

    private void obstruct(String obstacle) {
        JobHealth.Facts last = facts;
        facts = new JobHealth.Facts(last.beats(), -1, last.restarts(), last.refusedRows(), obstacle);
    }

    private JobHealth.Facts ask(Admin admin) throws InterruptedException, ExecutionException, TimeoutException {
        long refusedRows = refusedRows();
        String topic = site.topics().readings();
        Map<TopicPartition, OffsetSpec> partitions =
                await(requireNonNull(admin.describeTopics(List.of(topic))
                                .topicNameValues()
                                .get(topic)))
                        .partitions()
                        .stream()
                        .collect(Collectors.toMap(
                                each -> new TopicPartition(topic, each.partition()), each -> OffsetSpec.latest()));
        Map<Integer, Heartbeat> beats = new TreeMap<>(local == null ? committed(admin) : local.get());
        beats.keySet().removeIf(partition -> partition >= partitions.size());
        long lag = await(admin.listOffsets(partitions, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                        .all())
                .entrySet()
                .stream()
                .mapToLong(end -> {
                    Heartbeat beat = beats.get(end.getKey().partition());
                    return Math.max(0, end.getValue().offset() - (beat == null ? 0 : beat.offset()));
                })
                .sum();
        int restarts = beats.values().stream()
                .mapToInt(beat -> beat.restarts() + newStarts.get())
                .max()
                .orElse(-1);
        return new JobHealth.Facts(beats.values(), beats.isEmpty() ? -1 : lag, restarts, refusedRows, "");
    }

    private Map<Integer, Heartbeat> committed(Admin admin)
            throws InterruptedException, ExecutionException, TimeoutException {
        Map<Integer, Heartbeat> beats = new TreeMap<>();
        await(admin.listConsumerGroupOffsets(site.consumerGroup()).partitionsToOffsetAndMetadata())
                .forEach((partition, offset) -> {
                    Heartbeat beat = offset == null
                                    || !partition.topic().equals(site.topics().readings())
                            ? null
                            : Heartbeat.parse(offset.metadata());
                    if (beat != null) {
                        beats.put(partition.partition(), beat);
                    }
                });
        return beats;
    }

    /** Negative while the rejected topic cannot be read, as by a user who may only write it. */
    private long refusedRows() throws InterruptedException {
        try {
            refusals = refusals == null ? new Refusals(kafka, site.topics().rejected()) : refusals;
            return refusals.update();
        } catch (UncheckedIOException | InputException | KafkaException e) {
            return -1;
        }
    }

    private static <T> T await(KafkaFuture<T> answer)
            throws InterruptedException, ExecutionException, TimeoutException {
        return answer.get(PATIENCE_MS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        thread.interrupt();
    }
}
