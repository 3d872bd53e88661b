package org.lodestream.anchorsurvey;

import java.util.List;
import org.lodestream.aid.posefix.PoseFix;
import org.lodestream.aid.range.Tag;
import org.lodestream.geometry.Pose2;
import org.lodestream.geometry.Vector3;
import org.lodestream.site.Profile;

/** One unbroken stretch of a robot's open-loop path, thinned to nodes, with what was read along it. A robot's own odometry pose may hide a gyro. */
record RangedPath(String name, Profile profile, boolean hasGyro, boolean mayHideGyro, List<Node> nodes) {
    /** The open-loop move from the node before. The turn is not wrapped, and the swept angle counts turns both ways. */
    record Step(
            Pose2 move,
            double turnRad,
            double travelM,
            double sweptRad,
            double seconds,
            double unseenM,
            double unseenRad) {}

    /** The arm is where the tag was, in the node's body frame. */
    record Range(int anchorId, double rangeM, double sigmaM, Vector3 armM) {}

    /** A pose on the site, at which the robot was after the given move from the node. One that is not measured is the filter's. */
    record Tie(PoseFix fix, Pose2 move, boolean measured) {}

    record Node(Step step, List<Range> ranges, List<Tie> ties) {}

    /** Whether its turns rest on a wheelbase that is only assumed. */
    boolean guessesTurns() {
        return !hasGyro
                && profile.drive().steering().stated()
                && !profile.drive().steering().hasWheelbase();
    }

    Tag tag() {
        return profile.settings(Tag.class);
    }
}
