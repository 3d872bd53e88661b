package org.lodestream.kafka;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a topic to its end with its partitions merged by the records' timestamps, and so about in the order sent. */
public final class SendOrder {
    /** A partition with this many records waiting is not fetched further. */
    private static final int ENOUGH_WAITING = 500;

    private final TopicReader reader;
    private final Map<Integer, Deque<RawRecord>> waiting = new TreeMap<>();

    public SendOrder(TopicReader reader) {
        this.reader = reader;
        reader.positions().keySet().forEach(partition -> waiting.put(partition, new ArrayDeque<>()));
    }

    public boolean atEnd() {
        return reader.atEnd() && waiting.values().stream().allMatch(Deque::isEmpty);
    }

    /** Hands over the records that nothing unread can precede. */
    public void poll(Consumer<RawRecord> records) {
        if (!reader.atEnd()) {
            reader.poll(raw -> requireNonNull(waiting.get(raw.partition())).add(raw));
        }
        for (Deque<RawRecord> next = earliest(); next != null; next = earliest()) {
            records.accept(next.remove());
        }
        waiting.forEach((partition, queue) ->
                reader.setPaused(partition, queue.size() >= ENOUGH_WAITING || reader.isDone(partition)));
    }

    private @Nullable Deque<RawRecord> earliest() {
        Deque<RawRecord> earliest = null;
        for (Map.Entry<Integer, Deque<RawRecord>> each : waiting.entrySet()) {
            Deque<RawRecord> queue = each.getValue();
            if (queue.isEmpty() && !reader.isDone(each.getKey())) {
                return null;
            }
            if (!queue.isEmpty()
                    && (earliest == null
                            || queue.element().sentMs() < earliest.element().sentMs())) {
                earliest = queue;
            }
        }
        return earliest;
    }
}
