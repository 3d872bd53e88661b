package org.lodestream.stage.window;

import org.lodestream.stage.Tick;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** With current timing, a scan that runs while the robot drives on. Its answer applies at a fixed point of the robot's own stream. */
final class PendingSearch implements Stored {
    private static final long SPAN_US = 1_000_000;

    /** A fast robot takes the answer sooner, while most of the searched path is still in its window. */
    private static final int MAX_POINTS_SINCE = 16;

    final SearchInput input;
    private long startedUs;
    int pointsSince;
    boolean due;

    PendingSearch(SearchInput input, long startedUs) {
        this.input = input;
        this.startedUs = startedUs;
    }

    void pass(Tick tick) {
        due |= tick.timeUs() - startedUs >= SPAN_US
                || tick.increment().startsSegment()
                || pointsSince >= MAX_POINTS_SINCE;
    }

    @Override
    public void transfer(StateIo io) {
        input.transfer(io);
        startedUs = io.field(startedUs);
        pointsSince = io.field(pointsSince);
        due = io.field(due);
    }
}
