package org.lodestream.filter;

import org.lodestream.geometry.Vector3;
import org.lodestream.records.Estimates;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.stage.Increment;

/** What a pose says beside the estimate. The inflation is added to the sigma of each axis, as independent. */
public record PoseReport(Status status, double inflationSigmaM, Estimates estimates, String outcomes, String health) {
    /** Stands for "anywhere" in a covariance, which must stay finite. */
    private static final double UNKNOWN_SIGMA_M = 1000;

    public Pose pose(Belief belief, String robotId, Increment step, long timeUs, int segment, long sequence) {
        Vector3 at = belief.positionM();
        if (belief.placed()) {
            Ekf filter = belief.filter();
            int x = filter.model().positionIndex(0);
            int y = filter.model().positionIndex(1);
            double addedM2 = belief.state.mapSigmaM * belief.state.mapSigmaM + inflationSigmaM * inflationSigmaM;
            return new Pose(
                    robotId,
                    timeUs,
                    at.x(),
                    at.y(),
                    at.z(),
                    belief.yawRad(),
                    status,
                    Math.sqrt(filter.covariance(x, x) + addedM2),
                    Math.sqrt(filter.covariance(y, y) + addedM2),
                    filter.covariance(x, y),
                    Math.min(Math.PI, belief.yawSigmaRad()),
                    sequence,
                    segment,
                    estimates,
                    outcomes,
                    health,
                    belief.level());
        }

        Anchor anchor = belief.state.lastSeen;
        double sigmaM = anchor == null
                ? UNKNOWN_SIGMA_M
                : Math.sqrt(anchor.varianceM2 + Math.pow(anchor.drivenM(step.odomXM, step.odomYM), 2) / 2);
        return new Pose(
                robotId,
                timeUs,
                anchor == null ? step.odomXM : anchor.xM,
                anchor == null ? step.odomYM : anchor.yM,
                at.z(),
                step.odomYawRad,
                Status.INITIALIZING,
                sigmaM,
                sigmaM,
                0,
                Math.PI,
                sequence,
                segment,
                estimates,
                outcomes,
                health,
                belief.level());
    }
}
