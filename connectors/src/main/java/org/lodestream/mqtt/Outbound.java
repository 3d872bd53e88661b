package org.lodestream.mqtt;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.GroupOffsets;
import org.lodestream.kafka.Position;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.TopicReader;
import org.lodestream.kafka.TopicTail;

/** Follows one Kafka topic for the bridge. It keeps its place in a consumer group, and moves that on only when the broker has the messages. */
final class Outbound implements Runnable {
    private static final long COMMIT_EVERY_MS = 1000;
    private static final long RETRY_MS = 500;

    @SuppressWarnings("ArrayRecordComponent")
    record Message(String topic, byte[] payload, boolean isState) {}

    /** Turns a topic's records into messages. */
    interface Route {
        void take(RawRecord raw);

        /** What is due now. The bridge is behind if records have waited for it. */
        List<Message> drain(boolean behind);
    }

    private final Cluster kafka;
    private final String topic;
    private final String group;
    private final Route route;
    private final Supplier<@Nullable Link> link;
    private final Consumer<String> notes;
    private final TopicTail tail;

    /** With no place stored, it starts at the topic's end. It never goes further back than so many records. */
    Outbound(
            Cluster kafka,
            String topic,
            String group,
            long maxBacklog,
            Route route,
            Supplier<@Nullable Link> link,
            Consumer<String> notes)
            throws IOException, InterruptedException {
        this.kafka = kafka;
        this.topic = topic;
        this.group = group;
        this.route = route;
        this.link = link;
        this.notes = notes;
        Map<Integer, Long> stored = new HashMap<>();
        GroupOffsets.read(kafka, group).forEach((partition, offset) -> {
            if (partition.topic().equals(topic)) {
                stored.put(partition.partition(), offset);
            }
        });
        try (TopicReader reader = new TopicReader(kafka, topic)) {
            if (stored.isEmpty()) {
                reader.skipTo(Long.MAX_VALUE);
            } else {
                reader.skipToLast(maxBacklog, stored);
            }
            tail = new TopicTail(kafka, topic, true, loss -> notes.accept("Warning: " + loss));
            reader.positions().forEach((partition, offset) -> tail.follow(partition, new Position(null, offset)));
        }
    }

    /** Until the thread is interrupted. */
    @Override
    public void run() {
        Admin admin = kafka.admin();
        try (tail) {
            String told = null;
            for (long committedMs = 0; !Thread.currentThread().isInterrupted(); ) {
                long caughtUpMs = tail.caughtUpMs();
                tail.poll(route::take);
                if (!Objects.equals(told, tail.problem())) {
                    told = tail.problem();
                    notes.accept(told == null ? "Reading " + topic + " again" : "Waiting: " + told);
                }
                long nowMs = System.currentTimeMillis();
                publish(route.drain(nowMs - caughtUpMs > PoseRoute.BEHIND_MS));
                if (nowMs - committedMs >= COMMIT_EVERY_MS) {
                    committedMs = nowMs;
                    GroupOffsets.write(admin, group, topic, tail.positions());
                }
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Those that a lost connection left in doubt. One that the broker refuses would be refused again, and must not hold up the rest. */
    private List<Message> unsent(List<Message> messages, Link current) throws InterruptedException {
        List<CompletableFuture<?>> sent = messages.stream()
                .<CompletableFuture<?>>map(each -> current.publish(each.topic, each.payload, each.isState))
                .toList();
        try {
            CompletableFuture.anyOf(CompletableFuture.allOf(sent.toArray(CompletableFuture<?>[]::new)), current.lost())
                    .get();
        } catch (ExecutionException e) {
            // A connection that has ended fails its messages just before it says so.
            Thread.sleep(RETRY_MS);
            if (!current.lost().isDone()) {
                notes.accept("The broker refused a message, which stays in " + topic + ": "
                        + Objects.requireNonNullElse(e.getCause(), e).getMessage());
                return List.of();
            }
        }
        return IntStream.range(0, sent.size())
                .filter(i -> !sent.get(i).isDone() || sent.get(i).isCompletedExceptionally())
                .mapToObj(messages::get)
                .toList();
    }

    /** Waits for the broker, so that a slow one holds the records back in Kafka. States are not sent again after a failure, as newer ones follow. */
    private void publish(List<Message> messages) throws InterruptedException {
        for (List<Message> left = messages; !left.isEmpty(); ) {
            Link current = link.get();
            if (current != null) {
                left = unsent(left, current);
            }
            left = left.stream().filter(each -> !each.isState).toList();
            if (!left.isEmpty()) {
                Thread.sleep(RETRY_MS);
            }
        }
        while (link.get() == null) {
            Thread.sleep(RETRY_MS);
        }
    }
}
