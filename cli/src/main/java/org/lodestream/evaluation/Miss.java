package org.lodestream.evaluation;

import org.jspecify.annotations.Nullable;
import org.lodestream.records.Status;

/** How one truth instant went. The position error is horizontal. With no pose for it, the errors are infinite and the status is null. */
public record Miss(
        long timeUs,
        double positionM,
        double heightM,
        double headingRad,
        boolean insideEllipse,
        @Nullable Status status) {
    static Miss noPose(long timeUs) {
        return new Miss(
                timeUs, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, false, null);
    }
}
