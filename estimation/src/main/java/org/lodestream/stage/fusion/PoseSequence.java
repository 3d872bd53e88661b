package org.lodestream.stage.fusion;

import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Correction;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.PoseReport;
import org.lodestream.geometry.Pose2;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Estimate;
import org.lodestream.records.Estimates;
import org.lodestream.records.Event;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.site.SiteFrame;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Numbers one robot's poses, and reports each change of their status. */
public final class PoseSequence implements Stored {
    private Status status = Status.INITIALIZING;
    private long next;

    public void continueFrom(PoseSequence other) {
        status = other.status;
        next = other.next;
    }

    /** The report's estimates gain those of the motion model and of the site. */
    public Pose next(
            Belief belief,
            PoseReport report,
            Increment step,
            long timeUs,
            int segment,
            @Nullable SiteFrame frame,
            Robot robot) {
        Estimates estimates = report.estimates();
        Ekf filter = belief.filter();
        filter.model().report(filter, estimates);
        filter.model().reportSpeeds(filter, step, estimates);
        if (filter.model().hasOdometry()) {
            estimates.set(Estimate.ODOM_X_M, step.odomXM);
            estimates.set(Estimate.ODOM_Y_M, step.odomYM);
            estimates.set(Estimate.ODOM_YAW_RAD, step.odomYawRad);
        }
        Pose pose = report.pose(belief, robot.id(), step, timeUs, segment, next++);
        if (frame != null && belief.located()) {
            frame.describe(new Vector3(pose.xM(), pose.yM(), pose.zM()), estimates);
        }
        if (step.ownOdometry != null && belief.placed()) {
            Correction.describe(new Pose2(pose.xM(), pose.yM(), pose.yawRad()), step.ownOdometry, estimates);
        }
        if (pose.status() != status) {
            robot.event(timeUs, Event.Type.STATUS_CHANGED, Text.label(status) + " to " + Text.label(pose.status()));
            status = pose.status();
        }
        return pose;
    }

    @Override
    public void transfer(StateIo io) {
        status = io.field(status, Status.CODEC);
        next = io.field(next);
    }
}
