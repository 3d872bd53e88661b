package org.lodestream.source;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.lodestream.records.Batch;
import org.lodestream.records.Origin;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * Keeps one robot's records in order when they move to another partition, as they do once a topic gains partitions. The
 * records of the new partition wait until the old one has been read past them, and then go on in the order sent.
 */
public final class Handover implements Stored {
    /** All the waiting records of one task may take this much. Beyond it they go on at once, and may be late. */
    public static final long MAX_BYTES = 64L << 20;

    /** A record, and the reader's time when it came. */
    public static final class Waiting {
        public static final Codec<Waiting> CODEC = new Codec<>(
                () -> new Waiting(Batch.CODEC.blank().get(), 0),
                (io, waiting) -> new Waiting(io.field(waiting.batch, Batch.CODEC), io.field(waiting.seenMs)));

        private final Batch batch;
        private final long seenMs;

        public Waiting(Batch batch, long seenMs) {
            this.batch = batch;
            this.seenMs = seenMs;
        }

        public long seenMs() {
            return seenMs;
        }

        /** Its rows take about twice what their record does. */
        public long bytes() {
            return 200 + 3L * batch.origin().sizeBytes();
        }

        private int partition() {
            return batch.origin().partition();
        }
    }

    private static final int NONE = -1;

    /** That of the last record that went on. */
    private int partition = NONE;

    private boolean holding;

    /** While holding, the records of that partition that were sent up to this time still go on. */
    private long passUntilMs;

    public boolean holding() {
        return holding;
    }

    /**
     * Whether the record may go on now. If not, the caller keeps it.
     *
     * @param inBacklog whether the record is of a backlog in which the robot may have moved, even there and back
     */
    public boolean passes(Origin origin, boolean inBacklog) {
        if (inBacklog) {
            passUntilMs = Long.MIN_VALUE;
            holding = true;
            return false;
        }
        partition = partition == NONE && !holding ? origin.partition() : partition;
        boolean atHome = origin.partition() == partition;
        if (atHome && (!holding || origin.sentMs() <= passUntilMs)) {
            return true;
        }
        passUntilMs = atHome ? Long.MIN_VALUE : holding ? Math.min(passUntilMs, origin.sentMs()) : origin.sentMs();
        holding = true;
        return false;
    }

    /** Hands over the waiting records that no unread one can precede, and returns the rest. */
    public List<Waiting> release(Iterable<Waiting> waiting, long caughtUpMs, Consumer<Batch> out) {
        List<Waiting> ordered = merge(waiting);
        int safe = ordered.size();
        while (safe > 0 && ordered.get(safe - 1).seenMs > caughtUpMs) {
            safe--;
        }
        for (Waiting each : ordered.subList(0, safe)) {
            partition = each.partition();
            out.accept(each.batch);
        }
        holding = false;
        List<Waiting> rest = new ArrayList<>();
        for (Waiting each : ordered.subList(safe, ordered.size())) {
            if (passes(each.batch.origin(), safe == 0)) {
                out.accept(each.batch);
            } else {
                rest.add(each);
            }
        }
        return rest;
    }

    /** Each partition keeps its own order. Of records sent in the same millisecond, the robot's present partition goes first. */
    private List<Waiting> merge(Iterable<Waiting> waiting) {
        Map<Integer, Deque<Waiting>> queues = new TreeMap<>();
        waiting.forEach(each -> queues.computeIfAbsent(each.partition(), key -> new ArrayDeque<>())
                .add(each));
        List<Waiting> ordered = new ArrayList<>();
        while (!queues.isEmpty()) {
            int present = ordered.isEmpty()
                    ? partition
                    : ordered.get(ordered.size() - 1).partition();
            Deque<Waiting> next = Collections.min(
                    queues.values(),
                    Comparator.<Deque<Waiting>>comparingLong(
                                    queue -> queue.element().batch.origin().sentMs())
                            .thenComparing(queue -> queue.element().partition() != present));
            ordered.add(next.remove());
            queues.values().removeIf(Deque::isEmpty);
        }
        return ordered;
    }

    @Override
    public void transfer(StateIo io) {
        partition = io.field(partition);
        holding = io.field(holding);
        passUntilMs = io.field(passUntilMs);
    }
}
