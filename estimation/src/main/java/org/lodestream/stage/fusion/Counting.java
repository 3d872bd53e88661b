package org.lodestream.stage.fusion;

import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Tally;

/** Passes everything on, and counts the outcomes for the robot's next pose. */
record Counting(Listener out, Tally tally) implements Listener {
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
