package org.lodestream.flat;

import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Cells;
import org.lodestream.records.Times;

/** Puts the rows of a recording in the order of their stamps, within a bounded window of the time of recording. */
public final class StampOrder {
    /** A message may be recorded this long after a later-stamped one, and is still put before it. */
    private static final long WINDOW_NS = 10_000_000_000L;

    private static final int MAX_WAITING = 20_000;

    private record Entry(
            long stampNs, long arrival, long number, long recordedNs, String robotId, Map<String, Double> values) {}

    private final PriorityQueue<Entry> waiting =
            new PriorityQueue<>(Comparator.comparingLong(Entry::stampNs).thenComparingLong(Entry::arrival));
    private long recordedNs;
    private long arrivals;
    private long number;

    /** Whether a row that is still to come might belong before the next. */
    public boolean wantsMore() {
        return waiting.size() < MAX_WAITING
                && (waiting.isEmpty() || Math.abs(recordedNs - waiting.element().recordedNs) < WINDOW_NS);
    }

    /** The robot's id may be empty. A value that is NaN is absent. */
    public void add(long stampNs, long atNs, long messageNumber, String robotId, Map<String, Double> values) {
        recordedNs = atNs;
        waiting.add(new Entry(stampNs, arrivals++, messageNumber, atNs, robotId, values));
    }

    public @Nullable Cells poll() {
        Entry entry = waiting.poll();
        if (entry == null) {
            return null;
        }
        number = entry.number;
        Map<String, String> values = new TreeMap<>();
        values.put(
                "time_s",
                Times.toDecimal(Math.floorDiv(entry.stampNs + 500, 1000)).toPlainString());
        if (!entry.robotId.isEmpty()) {
            values.put("robot_id", entry.robotId);
        }
        entry.values.forEach((name, value) -> {
            if (!value.isNaN()) {
                values.put(name, Double.toString(value + 0.0));
            }
        });
        return new Cells(values);
    }

    /** Of the message that the last row came from. */
    public long number() {
        return number;
    }
}
