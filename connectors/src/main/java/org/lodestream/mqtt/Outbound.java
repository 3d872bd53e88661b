package org.lodestream.mqtt;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.GroupOffsets;
import org.lodestream.kafka.Position;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.TopicReader;
import org.lodestream.kafka.TopicTail;
import org.lodestream.records.Text;

/** Follows one Kafka topic for the bridge. It keeps its place in a consumer group, and moves that on only when the broker has the messages. */
final class Outbound implements Runnable {
    private static final long COMMIT_EVERY_MS = 1000;
    private static final int MAX_INVALID_TOLD = 100;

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
    private final Transport transport;
    private final Consumer<String> notes;
    private final TopicTail tail;
    private final Set<String> invalidTopics = new HashSet<>();

    /** With no place stored, it starts at the topic's end. It never goes further back than so many records. */
    Outbound(
            Cluster kafka,
            String topic,
            String group,
            long maxBacklog,
            Route route,
            Transport transport,
            Consumer<String> notes)
            throws IOException, InterruptedException {
        this.kafka = kafka;
        this.topic = topic;
        this.group = group;
        this.route = route;
        this.transport = transport;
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
                transport.publish(route.drain(nowMs - caughtUpMs > PoseRoute.BEHIND_MS).stream()
                        .filter(this::hasValidTopic)
                        .toList());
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

    /** A robot that reaches Kafka by another way may have an id that MQTT cannot spell. */
    private boolean hasValidTopic(Message message) {
        boolean valid = TopicRules.isName(message.topic());
        if (!valid && invalidTopics.size() < MAX_INVALID_TOLD && invalidTopics.add(message.topic())) {
            notes.accept("Warning: nothing is published on " + Text.quote(message.topic())
                    + ", since MQTT does not allow a character of that robot's id. Its records stay in " + topic);
        }
        return valid;
    }
}
