package org.lodestream.stage;

import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** When one robot's next pose is due. */
public final class PoseSchedule implements Stored {
    private int segment = -1;
    private long dueUs;

    /** Whether a pose is due, which then counts as made. A reading a little early still counts, so that jitter at the output rate skips none. */
    public boolean takeTurn(long timeUs, int nowSegment, long periodUs) {
        boolean sameSegment = nowSegment == segment;
        if (sameSegment && timeUs < dueUs - periodUs / 8) {
            return false;
        }
        boolean onSchedule = sameSegment && timeUs < dueUs + periodUs;
        dueUs = (onSchedule ? dueUs : timeUs) + periodUs;
        segment = nowSegment;
        return true;
    }

    @Override
    public void transfer(StateIo io) {
        segment = io.field(segment);
        dueUs = io.field(dueUs);
    }
}
