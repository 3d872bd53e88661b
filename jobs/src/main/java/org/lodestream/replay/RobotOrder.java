package org.lodestream.replay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.lodestream.records.Batch;
import org.lodestream.source.Handover;

/** Gives every robot of a replay the {@link Handover} that it has in the live job. */
final class RobotOrder {
    /** The partitions are merged by their timestamps, which may differ by this much between two robots' clocks. */
    private static final long SKEW_MS = 3_600_000;

    private final Consumer<Batch> out;
    private final Map<String, Handover> handovers = new HashMap<>();
    private final Map<String, List<Handover.Waiting>> waiting = new LinkedHashMap<>();
    private long waitingBytes;

    RobotOrder(Consumer<Batch> out) {
        this.out = out;
    }

    void accept(Batch batch) {
        if (handovers.computeIfAbsent(batch.robotId(), id -> new Handover()).passes(batch.origin(), false)) {
            out.accept(batch);
            return;
        }
        Handover.Waiting record = new Handover.Waiting(batch, batch.origin().sentMs());
        List<Handover.Waiting> own = waiting.computeIfAbsent(batch.robotId(), id -> new ArrayList<>());
        own.add(record);
        waitingBytes += record.bytes();
        if (waitingBytes > Handover.MAX_BYTES || record.seenMs() - own.get(0).seenMs() > SKEW_MS) {
            release(batch.robotId());
        }
    }

    void finish() {
        List.copyOf(waiting.keySet()).forEach(this::release);
    }

    private void release(String robotId) {
        List<Handover.Waiting> own = requireNonNull(waiting.remove(robotId));
        waitingBytes -= own.stream().mapToLong(Handover.Waiting::bytes).sum();
        requireNonNull(handovers.get(robotId)).release(own, Long.MAX_VALUE, out);
    }
}
