package org.lodestream.records;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The devices that {@link Event#sensor()} can name. One that a later aid declares has only its {@link Event#sensorName()}. */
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

    /** As it is spelled in files, topics and metrics. */
    public String label() {
        return Text.label(this);
    }

    public static @Nullable Source named(String label) {
        return Stream.of(values())
                .filter(each -> each.label().equals(label))
                .findAny()
                .orElse(null);
    }
}
