package org.lodestream.odometry;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.site.Profile;

/** A drive sensor's reading as a forward speed and, where it gives one, a turn rate. */
record DriveReading(double speedMps, @Nullable Double turnRadps) {
    /** From worst to best: a measured speed is preferred to a commanded one. */
    static final List<Sensor> SENSORS = List.of(Sensor.PWM, Sensor.PWM4, Sensor.TWIST, Sensor.WHEELS);

    /** Null for a motor command when the profile does not describe the motors. */
    static @Nullable DriveReading of(Sample sample, Profile.Drive drive) {
        if (sample.sensor() == Sensor.TWIST) {
            return new DriveReading(sample.value(0), sample.has(1) ? sample.value(1) : null);
        }
        if (sample.sensor() == Sensor.WHEELS) {
            return ofWheels(sample.value(0), sample.value(1), drive);
        }
        Double fullSpeedMps = drive.fullSpeedMps();
        if (fullSpeedMps == null) {
            return null;
        }
        boolean fourWheels = sample.sensor() == Sensor.PWM4;
        double leftPct = fourWheels ? (sample.value(0) + sample.value(1)) / 2 : sample.value(0);
        double rightPct = fourWheels ? (sample.value(2) + sample.value(3)) / 2 : sample.value(1);
        return ofWheels(fullSpeedMps * leftPct / 100, fullSpeedMps * rightPct / 100, drive);
    }

    private static DriveReading ofWheels(double leftMps, double rightMps, Profile.Drive drive) {
        Double trackM = drive.trackM();
        return new DriveReading((leftMps + rightMps) / 2, trackM == null ? null : (rightMps - leftMps) / trackM);
    }
}
