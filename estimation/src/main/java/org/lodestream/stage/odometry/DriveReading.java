package org.lodestream.stage.odometry;

import org.jspecify.annotations.Nullable;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.site.Profile;

/** A drive sensor's reading as a forward speed and a turn rate, which is NaN where it gives none. */
record DriveReading(double speedMps, double turnRadps) {

    /** Null for a motor command when the profile does not describe the motors. */
    static @Nullable DriveReading of(Sample sample, Profile.Drive drive) {
        if (sample.sensor() == Sensor.TWIST) {
            return new DriveReading(sample.value("speed_mps"), sample.valueOr("yaw_rate_radps", Double.NaN));
        }
        if (sample.sensor() == Sensor.WHEELS) {
            return ofWheels(sample.value("wheel_left_mps"), sample.value("wheel_right_mps"), drive);
        }
        Double fullSpeedMps = drive.fullSpeedMps();
        if (fullSpeedMps == null) {
            return null;
        }
        boolean fourWheels = sample.sensor() == Sensor.PWM4;
        double leftPct =
                fourWheels ? (sample.value("pwm_1_pct") + sample.value("pwm_2_pct")) / 2 : sample.value("pwm_left_pct");
        double rightPct = fourWheels
                ? (sample.value("pwm_3_pct") + sample.value("pwm_4_pct")) / 2
                : sample.value("pwm_right_pct");
        return ofWheels(fullSpeedMps * leftPct / 100, fullSpeedMps * rightPct / 100, drive);
    }

    private static DriveReading ofWheels(double leftMps, double rightMps, Profile.Drive drive) {
        Double trackM = drive.trackM();
        return new DriveReading((leftMps + rightMps) / 2, trackM == null ? Double.NaN : (rightMps - leftMps) / trackM);
    }
}
