package org.lodestream.records;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A device of a robot whose health is watched. The drive is one source, whichever kind of reading it sends. Sets of them are stored as bits, so a new one goes last. */
public enum Source {
    DRIVE,
    GYRO,
    ACCELEROMETER,
    MAGNETOMETER,
    GNSS,
    COMPASS,
    INCLINOMETER,
    CAMERA,
    HALL,
    POSE_FIX;

    /** Every source, without the copy that {@code values()} makes. */
    public static final List<Source> ALL = List.of(values());

    private final String label = Text.label(this);

    /** As it is spelled in files, topics and metrics. */
    public String label() {
        return label;
    }

    /** Its place in a set that is kept as the bits of an int. */
    @SuppressWarnings("EnumOrdinal") // The order never changes.
    public int bit() {
        return 1 << ordinal();
    }

    /** Null for a reading that no device makes. */
    public static @Nullable Source of(Sensor sensor) {
        return switch (sensor) {
            case PWM, PWM4, WHEELS, TWIST, ODOMETRY, TRAVEL, TICKS, SIDEWAYS -> DRIVE;
            case GYRO -> GYRO;
            case ACCEL -> ACCELEROMETER;
            case MAGNETOMETER -> MAGNETOMETER;
            case GNSS -> GNSS;
            case COMPASS -> COMPASS;
            case INCLINOMETER -> INCLINOMETER;
            case MARKER -> CAMERA;
            case HALL -> HALL;
            case FIX -> POSE_FIX;
            default -> null;
        };
    }
}
