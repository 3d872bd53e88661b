package org.lodestream.evaluation;

import org.jspecify.annotations.Nullable;
import org.lodestream.records.Status;

/**
 * How one truth instant went: the pose less the truth, and the pose's own sigmas. With no pose for it, the errors are
 * infinite and the status is null.
 *
 * @param rightLevel whether the pose names the truth's level, and null where the truth names none
 */
public record Miss(
        long timeUs,
        double eastM,
        double northM,
        double heightM,
        double headingRad,
        double sigmaEastM,
        double sigmaNorthM,
        double sigmaHeadingRad,
        boolean insideEllipse,
        @Nullable Status status,
        @Nullable Boolean rightLevel) {
    static Miss noPose(long timeUs, String trueLevel) {
        double infinite = Double.POSITIVE_INFINITY;
        return new Miss(
                timeUs,
                infinite,
                infinite,
                infinite,
                infinite,
                0,
                0,
                0,
                false,
                null,
                trueLevel.isEmpty() ? null : false);
    }

    /** Horizontal. */
    public double positionM() {
        return Math.hypot(eastM, northM);
    }
}
