package org.lodestream.posefix;

import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Measurement;
import org.lodestream.records.Angles;
import org.lodestream.records.Sample;
import org.lodestream.site.Profile;

/** A pose fix with its sigmas filled in and made usable. The heading is null if the fix has none worth using. */
public record PoseFix(
        double xM,
        double yM,
        @Nullable Double zM,
        double sigmaM,
        @Nullable Double yawRad,
        double yawSigmaRad) {
    private static final double MIN_SIGMA = 1e-4;
    private static final double MAX_SIGMA_M = 1e4;

    /** A filter cannot be linearised about a heading less certain than this. */
    private static final double MAX_YAW_SIGMA_RAD = 1;

    public static PoseFix of(Sample sample, Profile.PoseFix defaults) {
        double yawSigmaRad = Math.max(MIN_SIGMA, sample.valueOr("fix_yaw_sigma_rad", defaults.yawSigmaRad()));
        return new PoseFix(
                sample.value("fix_x_m"),
                sample.value("fix_y_m"),
                sample.has("fix_z_m") ? sample.value("fix_z_m") : null,
                Math.min(MAX_SIGMA_M, Math.max(MIN_SIGMA, sample.valueOr("fix_sigma_m", defaults.sigmaM()))),
                sample.has("fix_yaw_rad") && yawSigmaRad <= MAX_YAW_SIGMA_RAD
                        ? Angles.wrap(sample.value("fix_yaw_rad"))
                        : null,
                yawSigmaRad);
    }

    public Measurement measure(Belief belief) {
        return yawRad == null
                ? belief.measurePosition(xM, yM, sigmaM * sigmaM)
                : belief.measurePose(xM, yM, sigmaM * sigmaM, yawRad, yawSigmaRad * yawSigmaRad);
    }
}
