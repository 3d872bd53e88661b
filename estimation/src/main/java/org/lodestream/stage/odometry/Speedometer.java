package org.lodestream.stage.odometry;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.records.Times;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Speeds from totals. They are means over half a second, since one step of a coarse counter says little. */
final class Speedometer implements Stored {
    private static final long WINDOW_US = 400_000;
    private static final long MARK_EVERY_US = 100_000;

    /** The motion since one instant. */
    static final class Mark implements Stored {
        long timeUs;
        double forwardM;
        double sidewaysM;
        double turnRad;

        @Override
        public void transfer(StateIo io) {
            timeUs = io.field(timeUs);
            forwardM = io.field(forwardM);
            sidewaysM = io.field(sidewaysM);
            turnRad = io.field(turnRad);
        }
    }

    /** Oldest first. */
    private final List<Mark> marks = new ArrayList<>();

    private long newestUs;

    /** Takes the motion since the last call. */
    void add(long timeUs, Motion motion) {
        for (Mark mark : marks) {
            mark.forwardM += motion.forwardM();
            mark.sidewaysM += motion.sidewaysM();
            mark.turnRad += motion.turnRad();
        }
        if (marks.isEmpty() || timeUs - marks.get(marks.size() - 1).timeUs >= MARK_EVERY_US) {
            Mark mark = new Mark();
            mark.timeUs = timeUs;
            marks.add(mark);
        }
        while (marks.size() > 1 && timeUs - marks.get(1).timeUs >= WINDOW_US) {
            marks.remove(0);
        }
        newestUs = timeUs;
    }

    void forget() {
        marks.clear();
    }

    boolean settled() {
        return !marks.isEmpty() && newestUs - marks.get(0).timeUs >= WINDOW_US;
    }

    /** The motion of one second. */
    Motion speeds() {
        if (marks.isEmpty()) {
            return Motion.NONE;
        }
        Mark oldest = marks.get(0);
        // The first few stamps may be bunched, and must not make a speed out of nothing.
        return new Motion(oldest.forwardM, oldest.sidewaysM, oldest.turnRad)
                .times(1 / Times.toSeconds(Math.max(MARK_EVERY_US, newestUs - oldest.timeUs)));
    }

    @Override
    public void transfer(StateIo io) {
        io.list(marks, Codec.of(Mark::new));
        newestUs = io.field(newestUs);
    }
}
