package org.lodestream.filter;

/** Hears how well the filter foretold each reading, before any gate or weighting has judged it. */
@FunctionalInterface
public interface Audit {
    /** The kinds of measurement. A paced one is taken by the distance driven, so their number depends on the odometry. */
    enum Channel {
        MAGNETIC_FIELD(true),
        WHEEL_TURN(true),
        GNSS(false),
        GNSS_HEIGHT(false),
        COMPASS(false),
        INCLINOMETER(false),
        ACCELEROMETER(false),
        MARKER(false),
        MARKER_RVEC(false),
        POSE_FIX(false);

        public final boolean paced;

        Channel(boolean paced) {
            this.paced = paced;
        }
    }

    /** What a filter learns of its sensors: each is the error that the profile's stated value leaves. */
    enum Learned {
        DISTANCE_SCALE,
        SLIP_DIFFERENCE,
        TURN_EFFICIENCY,
        GYRO_BIAS,
        GYRO_SCALE,
        COMPASS_BIAS,
        INCLINOMETER_BIAS,
        RANGE_SCALE
    }

    record Guess(double value, double variance) {}

    /** The determinant is that of the innovation's covariance. The filter has so many states. */
    void heard(Channel channel, int rows, double nis, double logDeterminant, int states);
}
