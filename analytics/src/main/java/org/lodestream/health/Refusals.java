package org.lodestream.health;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.lodestream.avro.WireSchema;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.Position;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicReader;
import org.lodestream.kafka.TopicTail;
import org.lodestream.records.Rejection;

/** Counts the rows that the job has refused in the last hour, from the rejected topic. */
final class Refusals implements AutoCloseable {
    private static final long MINUTE_MS = 60_000;
    private static final int MINUTES = 60;

    private final NavigableMap<Long, Long> rowsByMinute = new TreeMap<>();
    private final TopicTail tail;

    Refusals(Cluster kafka, String topic) {
        try (TopicReader reader = new TopicReader(kafka, topic)) {
            reader.skipTo(System.currentTimeMillis() - MINUTES * MINUTE_MS);
            Map<Integer, Long> offsets = reader.positions();
            tail = new TopicTail(kafka, topic, true, loss -> {});
            offsets.forEach((partition, offset) -> tail.follow(partition, new Position(null, offset)));
        }
    }

    /** Reads on for up to a second. */
    long update() throws InterruptedException {
        long fromMs = System.currentTimeMillis();
        do {
            tail.poll(this::count);
        } while (tail.lagRecords() > 0 && System.currentTimeMillis() - fromMs < 1000);
        rowsByMinute.headMap(fromMs / MINUTE_MS - MINUTES).clear();
        return rowsByMinute.values().stream().mapToLong(Long::longValue).sum();
    }

    private void count(RawRecord raw) {
        try {
            String detail = RecordCodec.decode(
                            Objects.requireNonNullElse(raw.value(), new byte[0]), WireSchema.REJECTION)
                    .text("detail");
            rowsByMinute.merge(raw.sentMs() / MINUTE_MS, (long) Rejection.rows(String.valueOf(detail)), Long::sum);
        } catch (RuntimeException notOurs) {
            // It is no rejection, so it stands for no row.
        }
    }

    @Override
    public void close() {
        tail.close();
    }
}
