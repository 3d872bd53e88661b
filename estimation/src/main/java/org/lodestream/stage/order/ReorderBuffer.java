package org.lodestream.stage.order;

import java.util.List;
import org.lodestream.records.Origin;
import org.lodestream.records.Outcome;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/** Sorts accepted rows into ticks, at each sensor's own time. */
final class ReorderBuffer {
    private static final int MAX_SAMPLES_AT_ONCE = 128;
    private static final int MAX_TICKS = 8192;

    private final OrderState state;
    private final Robot robot;
    private final Rejections rejections;

    ReorderBuffer(OrderState state, Robot robot, Rejections rejections) {
        this.state = state;
        this.robot = robot;
        this.rejections = rejections;
    }

    void add(Row row, Origin origin) {
        if (addWhole(row)) {
            return;
        }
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

    /** Most rows are the newest, and all their sensors have one offset. Such a row is a tick as it stands. */
    private boolean addWhole(Row row) {
        List<Sample> samples = row.samples();
        long offsetUs = robot.profile().timeOffsetUs(samples.get(0).sensor());
        for (int i = 1; i < samples.size(); i++) {
            if (robot.profile().timeOffsetUs(samples.get(i).sensor()) != offsetUs) {
                return false;
            }
        }
        List<Tick> waiting = state.waiting;
        boolean newest = waiting.isEmpty() || waiting.get(waiting.size() - 1).timeUs() < row.timeUs() + offsetUs;
        return newest && waiting.size() < MAX_TICKS && waiting.add(new Tick(row.timeUs() + offsetUs, samples));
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
        // The predictor may have been sent this tick, and must have it as it was.
        Tick more = tick.with(sample);
        waiting.set(at, more);
        if (more.samples().size() == tick.samples().size()) {
            robot.out().outcome(Ordering.SOURCE, Outcome.UNUSED);
        }
        return true;
    }
}
