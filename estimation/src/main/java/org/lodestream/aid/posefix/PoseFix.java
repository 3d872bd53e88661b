package org.lodestream.aid.posefix;

import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Measurement;
import org.lodestream.filter.PoseMeasurement;
import org.lodestream.records.Angles;
import org.lodestream.records.Sample;

/** A pose fix with its sigmas filled in and made usable. The heading is null if the fix has none worth using. */
public record PoseFix(
        double xM,
        double yM,
        @Nullable Double zM,
        double sigmaM,
        @Nullable Double yawRad,
        double yawSigmaRad) {
    /** No fix is better than this. One that claims to be counts as good to a centimetre, like that of a sound dock. */
    private static final double ABSURD_BELOW = 1e-4;

    private static final double FLOOR_M = 0.01;
    private static final double FLOOR_RAD = 0.005;
    private static final double MAX_SIGMA_M = 1e4;

    /** A filter cannot be linearised about a heading less certain than this. */
    private static final double MAX_YAW_SIGMA_RAD = 1;

    public static PoseFix of(Sample sample, PoseFixSettings defaults) {
        double yawSigmaRad = credible(sample, "fix_yaw_sigma_rad", defaults.yawSigmaRad(), FLOOR_RAD);
        return new PoseFix(
                sample.value("fix_x_m"),
                sample.value("fix_y_m"),
                sample.has("fix_z_m") ? sample.value("fix_z_m") : null,
                Math.min(MAX_SIGMA_M, credible(sample, "fix_sigma_m", defaults.sigmaM(), FLOOR_M)),
                sample.has("fix_yaw_rad") && yawSigmaRad <= MAX_YAW_SIGMA_RAD
                        ? Angles.wrap(sample.value("fix_yaw_rad"))
                        : null,
                yawSigmaRad);
    }

    static boolean statesAbsurdSigma(Sample sample) {
        return sample.valueOr("fix_sigma_m", 1) < ABSURD_BELOW
                || sample.valueOr("fix_sigma_m", 1) > MAX_SIGMA_M
                || (sample.has("fix_yaw_rad") && sample.valueOr("fix_yaw_sigma_rad", 1) < ABSURD_BELOW);
    }

    private static double credible(Sample sample, String column, double unstated, double floor) {
        return !sample.has(column) ? unstated : sample.value(column) < ABSURD_BELOW ? floor : sample.value(column);
    }

    public Measurement measure(Belief belief) {
        return yawRad == null
                ? PoseMeasurement.ofPosition(belief.filter(), xM, yM, sigmaM * sigmaM)
                : PoseMeasurement.ofPose(
                        belief.filter(),
                        xM,
                        yM,
                        yawRad,
                        PoseMeasurement.diagonal(sigmaM * sigmaM, yawSigmaRad * yawSigmaRad));
    }
}
