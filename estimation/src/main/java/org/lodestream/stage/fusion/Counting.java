package org.lodestream.stage.fusion;

import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Tally;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.window.MagneticWindow;

/** Passes everything on, and counts the outcomes for the robot's next pose. */
record Counting(Listener out, Tally tally) implements Listener {
    /** The robot for one tick, whose match the window has already reported. */
    static Robot start(Robot robot, Tally tally, Tick tick) {
        Outcome matched = tick.matchOutcome();
        if (matched != null) {
            tally.add(MagneticWindow.SOURCE, matched);
        }
        return new Robot(robot.id(), robot.profile(), new Counting(robot.out(), tally));
    }

    @Override
    public void pose(Pose pose) {
        out.pose(pose);
    }

    @Override
    public void event(Event event) {
        out.event(event);
    }

    @Override
    public void outcome(String source, Outcome outcome) {
        tally.add(source, outcome);
        out.outcome(source, outcome);
    }
}
