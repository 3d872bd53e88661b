package org.lodestream.integrity;

import org.jspecify.annotations.Nullable;
import org.lodestream.integrity.source.HealthSource;

/**
 * Where an aid thinks that the robot is, how surely, and on what evidence.
 *
 * @param by names the evidence in an event, as in "moved 3 m by markers"
 * @param level empty if the source does not say
 * @param yawRad null if the source shows no heading
 * @param covariance of x, y and yaw, by rows
 */
@SuppressWarnings("ArrayRecordComponent")
public record ResetCandidate(
        HealthSource source,
        String by,
        String level,
        double xM,
        double yM,
        @Nullable Double yawRad,
        double[] covariance,
        Evidence evidence) {
    /**
     * What one offer adds to the case for a place.
     *
     * @param weight as a share of what overrules the best-supported pose
     * @param streamed the source reports coordinates on and on, and would go on doing so if it were at fault
     */
    public record Evidence(double weight, boolean streamed) {
        /** A pattern that fits one place on a map, or a fix that someone sent on purpose. */
        public static final Evidence CONCLUSIVE = new Evidence(1, false);
    }

    double varianceM2() {
        return Math.max(covariance[0], covariance[4]);
    }
}
