package org.lodestream.inspect;

import java.util.List;
import java.util.Objects;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.site.Profile;
import org.lodestream.sitemaps.SiteMaps;

/** Checks that the site file says enough to turn these sensors into poses. */
final class ProfileChecks {
    private ProfileChecks() {}

    static void run(Diagnosis diagnosis) {
        if (diagnosis.logs().stream().allMatch(LogScan::isSurvey)) {
            return;
        }
        model(diagnosis);
        List<Series.Point> fixes = Course.fixes(diagnosis);
        if (!fixes.isEmpty() && diagnosis.site().frame() == null) {
            Series.Point first = fixes.get(0);
            diagnosis.cure(
                    "GNSS needs an origin for the site frame; this is the first fix.",
                    "",
                    List.of(new Setting(
                            "origin",
                            Text.format(
                                    "{lat_deg: %s, lon_deg: %s, alt_m: %s}",
                                    Setting.rounded(first.value("lat_deg"), 7),
                                    Setting.rounded(first.value("lon_deg"), 7),
                                    Setting.rounded(
                                            Math.abs(first.value("alt_m")) < 1e4 ? first.value("alt_m") : 0, 1)))));
        }
        boolean hasFix = diagnosis.logs().stream().anyMatch(log -> log.timings().containsKey(Sensor.FIX));
        if (!hasFix && fixes.isEmpty() && SiteMaps.files(diagnosis.site()).isEmpty()) {
            diagnosis.warn(
                    "Nothing places the robot on the site, so its poses stay \"initializing\" and count from where it started.",
                    "Add a log with one row of fix_x_m, fix_y_m and fix_yaw_rad, or name a map in the site file.");
        }
    }

    private static void totals(Diagnosis diagnosis, Sensor sensor, boolean hasGyro) {
        Profile.Drive drive = diagnosis.profile().drive();
        if (sensor == Sensor.TICKS && drive.ticksPerM() == null) {
            diagnosis.warn(
                    "Encoder counts need drive.ticks_per_m in the profile.",
                    "Push the robot a measured distance, and divide the change of a count by it.");
        }
        if (sensor != Sensor.ODOMETRY && !hasGyro && drive.trackM() == null) {
            diagnosis.warn(
                    "The wheels' travel with no gyro needs drive.track_m in the profile.",
                    "Measure from the middle of one wheel to that of the other.");
        }
    }

    private static void model(Diagnosis diagnosis) {
        Profile profile = diagnosis.profile();
        Series drive = diagnosis.drive();
        Series gyro = diagnosis.series(Sensor.GYRO);
        Series totals = diagnosis.series(Sensor.ODOMETRY, Sensor.TRAVEL, Sensor.TICKS);
        if (totals != null) {
            totals(diagnosis, totals.sensor(), gyro != null);
        } else if (drive == null
                && (gyro == null || !gyro.has("gyro_x_radps") || diagnosis.series(Sensor.ACCEL) == null)) {
            diagnosis.warn(
                    "Nothing shows how the robot moves, so there will be no poses.",
                    "Add a log of its odometry, speed, wheel speeds, motor commands, or a gyro and accelerometer of three axes each.");
        } else if (drive == null && profile.model() != Profile.Model.INERTIAL) {
            diagnosis.cure(
                    "There is an IMU and no drive reading, which needs the inertial model.",
                    "",
                    List.of(diagnosis.profileKey("model", "inertial")));
        } else if (drive != null
                && diagnosis.series(Sensor.WHEELS, Sensor.TWIST) == null
                && profile.drive().fullSpeedMps() == null) {
            diagnosis.cure(
                    "Motor commands need the wheels and motors described.",
                    "These three are examples: measure your own.",
                    List.of(
                            diagnosis.profileKey(
                                    "drive.track_m",
                                    Setting.number(Objects.requireNonNullElse(
                                            profile.drive().trackM(), 0.4))),
                            diagnosis.profileKey("drive.wheel_diameter_m", "0.15"),
                            diagnosis.profileKey("drive.max_rpm", "200")));
        } else if (drive != null
                && drive.sensor() == Sensor.WHEELS
                && gyro == null
                && profile.drive().trackM() == null) {
            diagnosis.cure(
                    "Wheel speeds with no gyro need the track.",
                    "This is an example: measure your own.",
                    List.of(diagnosis.profileKey("drive.track_m", "0.4")));
        }
    }
}
