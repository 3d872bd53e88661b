package org.lodestream.filter;

import org.lodestream.geometry.Pose2;
import org.lodestream.records.Angles;
import org.lodestream.records.Estimate;
import org.lodestream.records.Estimates;
import org.lodestream.records.Pose;

/** The transform from a robot's own odometry frame to the site's, which ROS calls map to odom. */
public final class Correction {
    private Correction() {}

    /** Takes the robot's pose in each frame, at one instant. */
    public static void describe(Pose2 onSite, Pose2 inOdometry, Estimates estimates) {
        Pose2 correction = onSite.then(inOdometry.to(new Pose2()));
        estimates.set(Estimate.CORRECTION_X_M, correction.xM());
        estimates.set(Estimate.CORRECTION_Y_M, correction.yM());
        estimates.set(Estimate.CORRECTION_YAW_RAD, Angles.wrap(correction.yawRad()));
    }

    /** Keeps a pose's correction, if it has one, true to the place that the pose is moved to. */
    public static void move(Pose pose, Pose2 to, Estimates estimates) {
        if (!Double.isNaN(estimates.value(Estimate.CORRECTION_X_M))) {
            Pose2 correction = new Pose2(
                    estimates.value(Estimate.CORRECTION_X_M),
                    estimates.value(Estimate.CORRECTION_Y_M),
                    estimates.value(Estimate.CORRECTION_YAW_RAD));
            describe(to, correction.to(new Pose2(pose.xM(), pose.yM(), pose.yawRad())), estimates);
        }
    }
}
