package org.lodestream.view;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjLongConsumer;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.TopicReader;

/** Feeds one topic to the fleet on a thread of its own, through whatever the broker does. */
final class Follower implements AutoCloseable {
    /** A view starts with about this many of the topic's newest records, so that it is current within seconds. */
    private static final long BACKLOG_RECORDS = 300_000;

    private final Cluster kafka;
    private final String topic;
    private final Fleet fleet;
    private final ObjLongConsumer<byte[]> target;
    private final Thread thread;
    private final Map<Integer, Long> positions = new HashMap<>();
    private volatile boolean closed;

    Follower(Cluster kafka, String topic, Fleet fleet, ObjLongConsumer<byte[]> target) {
        this.kafka = kafka;
        this.topic = topic;
        this.fleet = fleet;
        this.target = target;
        thread = new Thread(this::run, "follow " + topic);
        thread.setDaemon(true);
        thread.start();
    }

    private void run() {
        while (!closed) {
            try (TopicReader reader = new TopicReader(kafka, topic)) {
                reader.skipToLast(BACKLOG_RECORDS, positions);
                fleet.setProblem(topic, null);
                while (!closed && !reader.hasGrown()) {
                    reader.poll(this::accept);
                }
            } catch (RuntimeException e) {
                fleet.setProblem(topic, "Waiting: " + e.getMessage());
                LockSupport.parkNanos(1_000_000_000);
            }
        }
    }

    private void accept(RawRecord raw) {
        positions.put(raw.partition(), raw.offset() + 1);
        try {
            target.accept(Objects.requireNonNullElse(raw.value(), new byte[0]), raw.sentMs());
        } catch (RuntimeException e) {
            fleet.countUnreadable(topic + ", partition " + raw.partition() + ", offset " + raw.offset());
        }
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }
}
