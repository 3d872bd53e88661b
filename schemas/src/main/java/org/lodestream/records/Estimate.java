package org.lodestream.records;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;

/** Quantities beyond the pose that a robot's filter may hold. Each is a column of the output. */
public enum Estimate {
    /** The share of the wheel's travel that does not move the robot. */
    SLIP_LEFT,
    SLIP_RIGHT,
    GYRO_BIAS_RADPS,
    /** Hard-iron bias in the body frame, beyond the profile's stated calibration. */
    MAG_BIAS_X_UT,
    MAG_BIAS_Y_UT,
    MAG_BIAS_Z_UT,
    /** The pose on the Earth, where the site has an origin. */
    LAT_DEG,
    LON_DEG,
    ALT_M,
    SIGMA_Z_M,
    /** Nose up. */
    PITCH_RAD,
    /** Right side down. */
    ROLL_RAD,
    /** True distance over the distance that the wheels report. */
    ODOMETER_SCALE,
    /** What the compass reads too far clockwise, averaged over all headings. */
    COMPASS_BIAS_RAD,
    /** Dead reckoning alone, in a frame that starts where the robot did: smooth, and drifting. */
    ODOM_X_M,
    ODOM_Y_M,
    ODOM_YAW_RAD,
    /** Of the turning centre, forward and to the left, with the learned slip taken out. */
    SPEED_MPS,
    SPEED_Y_MPS,
    /** Anticlockwise, with the learned bias taken out. */
    YAW_RATE_RADPS,
    /** For a robot that sends its odometry pose: the transform from that frame to the site's. */
    CORRECTION_X_M,
    CORRECTION_Y_M,
    CORRECTION_YAW_RAD;

    /** Columns are only appended, so those of later versions come after a pose's outcomes. */
    static final List<Estimate> BEFORE_OUTCOMES = List.copyOf(EnumSet.range(SLIP_LEFT, ODOM_YAW_RAD));

    static final List<Estimate> AFTER_OUTCOMES = List.copyOf(EnumSet.range(SPEED_MPS, YAW_RATE_RADPS));
    static final List<Estimate> AFTER_LEVEL = List.copyOf(EnumSet.range(CORRECTION_X_M, CORRECTION_YAW_RAD));

    private final String column = Text.label(this);

    static void list(List<Estimate> names, Map<Estimate, Double> estimates, Flat.Fields out) {
        for (Estimate estimate : names) {
            out.put(estimate.column, estimates.get(estimate));
        }
    }
}
