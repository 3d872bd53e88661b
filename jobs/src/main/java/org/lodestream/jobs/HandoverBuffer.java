package org.lodestream.jobs;

import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.streaming.api.TimerService;
import org.lodestream.records.Batch;
import org.lodestream.source.Handover;

/** Keeps, in the current robot's state, the records that its {@link Handover} holds back. */
final class HandoverBuffer {
    private final ListState<Handover.Waiting> stored;
    /** Every record waits until the topic has been read up to this time. */
    private final long backlogUntilMs;

    private final boolean sorted;

    /** Of what this task has put there since it began. */
    private long bytes;

    HandoverBuffer(RuntimeContext context, Arrival arrival) {
        sorted = arrival == Arrival.SORTED;
        backlogUntilMs = arrival == Arrival.MOVED ? System.currentTimeMillis() : Long.MIN_VALUE;
        stored = context.getListState(new ListStateDescriptor<>("waiting", StateType.WAITING));
    }

    /** Returns the batches that may go on now. */
    List<Batch> admit(Handover handover, List<Batch> batches, TimerService timers) throws Exception {
        if (sorted) {
            return batches;
        }
        List<Batch> passed = new ArrayList<>(batches.size());
        for (Batch batch : batches) {
            boolean wasHolding = handover.holding();
            if (handover.passes(batch.origin(), timers.currentWatermark() < backlogUntilMs)) {
                passed.add(batch);
                continue;
            }
            Handover.Waiting waiting = new Handover.Waiting(batch, timers.currentProcessingTime());
            stored.add(waiting);
            bytes += waiting.bytes();
            if (bytes > Handover.MAX_BYTES) {
                passed.addAll(release(handover, Long.MAX_VALUE, timers));
            } else if (!wasHolding) {
                timers.registerEventTimeTimer(waiting.seenMs());
            }
        }
        return passed;
    }

    List<Batch> release(Handover handover, long caughtUpMs, TimerService timers) throws Exception {
        List<Batch> passed = new ArrayList<>();
        if (handover.holding()) {
            Iterable<Handover.Waiting> waiting = stored.get();
            waiting.forEach(each -> bytes = Math.max(0, bytes - each.bytes()));
            List<Handover.Waiting> rest = handover.release(waiting, caughtUpMs, passed::add);
            stored.update(rest);
            bytes += rest.stream().mapToLong(Handover.Waiting::bytes).sum();
            rest.stream().mapToLong(Handover.Waiting::seenMs).min().ifPresent(timers::registerEventTimeTimer);
        }
        return passed;
    }
}
