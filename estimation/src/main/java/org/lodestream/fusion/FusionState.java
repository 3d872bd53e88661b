package org.lodestream.fusion;

import org.lodestream.filter.BeliefState;
import org.lodestream.magnetic.MagneticAid;
import org.lodestream.planar.StandingStill;
import org.lodestream.planar.WheelTurn;
import org.lodestream.posefix.PoseFixAid;
import org.lodestream.records.Status;

/** One robot's belief, what each aid remembers, and where its output has got to. */
public final class FusionState {
    BeliefState belief = new BeliefState();
    WheelTurn.Memory wheelTurn = new WheelTurn.Memory();
    StandingStill.Memory standingStill = new StandingStill.Memory();
    PoseFixAid.Memory poseFix = new PoseFixAid.Memory();
    MagneticAid.Memory magnetic = new MagneticAid.Memory();

    Status status = Status.INITIALIZING;
    long sequence;
    int poseSegment = -1;
    long poseDueUs;
}
