package org.lodestream.stage.order;

import java.util.List;
import org.lodestream.records.Origin;
import org.lodestream.records.Outcome;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.Ticks;

/** Sorts accepted rows into ticks, at each sensor's own time, and releases those that nothing can now precede. */
final class ReorderBuffer {
    private static final int MAX_SAMPLES_AT_ONCE = 128;
    private static final int MAX_TICKS = 8192;

    private final OrderState state;
    private final Robot robot;
    private final Rejections rejections;
    private final Ticks released;
    private final long leastOffsetUs;

    ReorderBuffer(OrderState state, Robot robot, Rejections rejections) {
        this.state = state;
        this.robot = robot;
        this.rejections = rejections;
        released = new Ticks(robot.id());
        long leastUs = 0;
        for (Sensor sensor : Sensor.ALL) {
            leastUs = Math.min(leastUs, robot.profile().timeOffsetUs(sensor));
        }
        leastOffsetUs = leastUs;
    }

    void add(Row row, Origin origin) {
        boolean overflowed = false;
        for (Sample sample : row.samples()) {
            overflowed |= !add(row.timeUs() + robot.profile().timeOffsetUs(sample.sensor()), sample);
        }
        if (overflowed) {
            rejections.add(
                    origin,
                    Rejection.Reason.OVERFLOW,
                    row,
                    "exceeds " + MAX_SAMPLES_AT_ONCE + " readings at one instant, or " + MAX_TICKS
                            + " instants within the reorder delay");
        }
    }

    /** Returns false if there is no room. */
    boolean add(long timeUs, Sample sample) {
        List<Tick> waiting = state.waiting;
        int at = waiting.size();
        while (at > 0 && waiting.get(at - 1).timeUs() >= timeUs) {
            at--;
        }
        if (at == waiting.size() || waiting.get(at).timeUs() != timeUs) {
            if (waiting.size() >= MAX_TICKS) {
                return false;
            }
            waiting.add(at, new Tick(timeUs));
        }
        Tick tick = waiting.get(at);
        if (tick.samples().size() >= MAX_SAMPLES_AT_ONCE) {
            return false;
        }
        if (!tick.add(sample)) {
            robot.out().outcome(Ordering.SOURCE, Outcome.UNUSED);
        }
        return true;
    }

    /** Closes the timeline up to the given row time. */
    void release(long closeUs) {
        state.closedUs = Math.max(state.closedUs, closeUs);
        releaseTicksUpTo(state.closedUs + leastOffsetUs);
    }

    void releaseAll() {
        state.closedUs = state.newestUs;
        releaseTicksUpTo(Long.MAX_VALUE);
    }

    Ticks released() {
        return released;
    }

    private void releaseTicksUpTo(long timeUs) {
        int count = 0;
        while (count < state.waiting.size() && state.waiting.get(count).timeUs() <= timeUs) {
            Tick tick = state.waiting.get(count++);
            tick.setSegment(state.segment);
            tick.setRestarts(state.restarts);
            released.list().add(tick);
        }
        state.waiting.subList(0, count).clear();
    }
}
