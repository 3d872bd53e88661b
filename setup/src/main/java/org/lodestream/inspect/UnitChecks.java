package org.lodestream.inspect;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.layout.Units;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.records.TrackPoint;

/** Finds wrong units by the size of the readings alone. */
final class UnitChecks {
    static final double RAD_PER_DEG = Math.PI / 180;

    private static final double GRAVITY_MPS2 = 9.80665;
    private static final double EARTH_UT = 50;
    /** A larger reading is refused as invalid. */
    private static final double MAX_COUNTS = 5000;

    private static final double MAX_TURN_RADPS = 8;

    /** No robot's radio usually reaches further. */
    private static final double MAX_RANGE_M = 200;

    private UnitChecks() {}

    static void run(Diagnosis diagnosis, LogScan log) {
        if (Headings.areDegrees(log.path())) {
            diagnosis.cure(
                    "The yaw of " + log.file() + " follows its path only as degrees.",
                    "",
                    diagnosis.rescale(log, "yaw_rad", RAD_PER_DEG, 0));
        }
        odometry(diagnosis, diagnosis.series(log, Sensor.ODOMETRY));
        turnRate(
                diagnosis,
                diagnosis.series(log, Sensor.GYRO),
                "The gyro",
                "gyro_x_radps",
                "gyro_y_radps",
                "gyro_z_radps");
        turnRate(diagnosis, diagnosis.series(log, Sensor.TWIST), "The wheels' turn", "yaw_rate_radps");
        Series drive = diagnosis.drive();
        if (drive != null
                && drive.log().equals(log)
                && Set.of(Sensor.ODOMETRY, Sensor.TRAVEL).contains(drive.source())) {
            speed(diagnosis, drive, speedColumns(drive));
        }
        speed(diagnosis, diagnosis.series(log, Sensor.TWIST), "speed_mps");
        speed(diagnosis, diagnosis.series(log, Sensor.WHEELS), "wheel_left_mps", "wheel_right_mps");
        gravity(diagnosis, diagnosis.series(log, Sensor.ACCEL));
        field(diagnosis, diagnosis.series(log, Sensor.MAGNETOMETER));
        ranges(diagnosis, diagnosis.series(log, Sensor.RANGE));
        Series fixes = diagnosis.series(log, Sensor.FIX);
        if (fixes != null && largest(fixes, 1, "fix_yaw_rad") > 7 && largest(fixes, 1, "fix_yaw_rad") <= 360) {
            diagnosis.cure(
                    Text.format("fix_yaw_rad reaches %.0f, so it is in degrees.", largest(fixes, 1, "fix_yaw_rad")),
                    "",
                    diagnosis.rescale(fixes, RAD_PER_DEG, "fix_yaw_rad"));
        }
        Series gnss = diagnosis.series(log, Sensor.GNSS);
        if (gnss != null && largest(gnss, 0.5, "lat_deg", "lon_deg") > 1e5) {
            diagnosis.cure(
                    "Latitude and longitude are in ten-millionths of a degree.",
                    "",
                    diagnosis.rescale(gnss, 1e-7, "lat_deg", "lon_deg"));
        } else if (gnss != null && largest(gnss, 0.5, "lat_deg") > 90) {
            diagnosis.warn(
                    "The latitude is over 90.",
                    "Give decimal degrees, not NMEA's degrees and minutes, and check that the two columns are not swapped.");
        }
    }

    private static void odometry(Diagnosis diagnosis, @Nullable Series series) {
        if (series != null
                && Headings.areDegrees(series.points().stream()
                        .map(point -> new TrackPoint(
                                0, point.value("odom_x_m"), point.value("odom_y_m"), point.value("odom_yaw_rad")))
                        .toList())) {
            diagnosis.cure(
                    "The odometry's yaw follows its path only as degrees.",
                    "",
                    diagnosis.rescale(series, RAD_PER_DEG, "odom_yaw_rad"));
        }
    }

    private static void turnRate(Diagnosis diagnosis, @Nullable Series series, String subject, String... columns) {
        if (series != null && largest(series, 0.99, columns) > MAX_TURN_RADPS) {
            diagnosis.cure(
                    Text.format(
                            "%s reaches %.0f, too fast for rad/s: it is in degrees.",
                            subject, largest(series, 0.99, columns)),
                    "",
                    diagnosis.rescale(series, RAD_PER_DEG, columns));
        }
    }

    private static void speed(Diagnosis diagnosis, @Nullable Series series, String... columns) {
        if (series != null && largest(series, 0.95, columns) > 200) {
            diagnosis.cure(
                    Text.format(
                            "The speed reaches %.0f, too fast for m/s: it may count millimetres.",
                            largest(series, 0.95, columns)),
                    "For encoder counts or rpm, give a scale instead.",
                    diagnosis.rescale(series, 0.001, columns));
        }
    }

    /** Their size cannot tell centimetres from millimetres. How fast they change can, since that is up to the robot's speed. */
    private static void ranges(Diagnosis diagnosis, @Nullable Series series) {
        double size = series == null ? Double.NaN : largest(series, 0.5, "range_m");
        if (series == null || !(size > MAX_RANGE_M)) {
            return;
        }
        DoubleStream.Builder rates = DoubleStream.builder();
        Map<Double, Series.Point> lastByAnchor = new HashMap<>();
        for (Series.Point point : series.points()) {
            Series.Point last = lastByAnchor.computeIfAbsent(point.value("anchor_id"), id -> point);
            double sinceS = point.timeS() - last.timeS();
            if (sinceS >= 2) {
                rates.add(Math.abs(point.value("range_m") - last.value("range_m")) / sinceS);
                lastByAnchor.put(point.value("anchor_id"), point);
            }
        }
        Series drive = diagnosis.drive();
        double speedMps = drive == null || !Set.of(Sensor.TWIST, Sensor.WHEELS).contains(drive.sensor())
                ? 1
                : largest(drive, 0.9, speedColumns(drive));
        double scale = speedMps / Series.quantile(rates.build(), 0.9);
        String problem = Text.format("The ranges are about %.0f, too long for metres", size);
        double unit = nearest(scale, 1, 0.01, 0.001);
        if (!(Math.abs(Math.log(scale / unit)) < Math.log(3))) {
            diagnosis.warn(problem + ".", "Give their column a unit.");
        } else if (unit < 1) {
            diagnosis.cure(
                    problem + ": they are in " + Units.name("range_m", unit) + ".",
                    "",
                    diagnosis.rescale(series, unit, "range_m", "range_sigma_m"));
        }
    }

    private static String[] speedColumns(Series drive) {
        return drive.sensor() == Sensor.TWIST
                ? new String[] {"speed_mps"}
                : new String[] {"wheel_left_mps", "wheel_right_mps"};
    }

    private static void gravity(Diagnosis diagnosis, @Nullable Series series) {
        double size = series == null
                ? Double.NaN
                : series.quantile(point -> point.vector().norm(), 0.5);
        if (series == null || Math.abs(size / GRAVITY_MPS2 - 1) < 0.25) {
            return;
        }
        double scale = nearest(GRAVITY_MPS2 / size, GRAVITY_MPS2, GRAVITY_MPS2 / 1000);
        String problem = Text.format("The accelerometer reads %.3g, where gravity is 9.8 m/s2", size);
        if (Math.abs(size * scale / GRAVITY_MPS2 - 1) < 0.15) {
            diagnosis.cure(
                    problem + ": it is in " + Units.name("accel_x_mps2", scale) + ".",
                    "",
                    diagnosis.rescale(series, scale));
        } else {
            diagnosis.warn(problem + ".", "Log it with gravity left in; for raw counts, give its columns a scale.");
        }
    }

    private static void field(Diagnosis diagnosis, @Nullable Series series) {
        double size = series == null
                ? Double.NaN
                : series.quantile(point -> point.vector().norm(), 0.5);
        if (series == null || !(size > 0) || (size > 10 && size < 250)) {
            return;
        }
        // A ROS driver that sends another unit as tesla comes out a million times too large.
        double scale = nearest(EARTH_UT / size, 1e6, 1e3, 100, 1e-3, 1e-4, 1e-6, 1e-7, 1e-9);
        String unit = Objects.requireNonNullElse(
                Units.name("mag_x_ut", series.log().ros() == null ? scale : 1e6 * scale), "another unit");
        String problem = Text.format("The magnetic field reads %.3g uT, where the Earth's is 25 to 65", size);
        if (size > 10 && size < MAX_COUNTS) {
            // The count of most chips is near a milligauss, so size cannot tell them apart.
            if (!Diagnosis.hasMagneticMap(diagnosis.site())) {
                diagnosis
                        .findings()
                        .add(Finding.either(
                                problem + ".",
                                "The sensor's data sheet tells which, and so does a drive over a magnetic map.",
                                List.of(
                                        new Finding(
                                                "It is in milligauss.",
                                                "",
                                                diagnosis
                                                        .layouts()
                                                        .tentatively(() -> diagnosis
                                                                .layouts()
                                                                .rescale(series, 0.1, 0))),
                                        new Finding(
                                                "It is in raw counts, or has a very large hard-iron bias.",
                                                "Give its columns the size of a count as their scale, or state magnetometer.hard_iron_ut.",
                                                List.of()))));
            }
        } else if (Math.abs(Math.log(size * scale / EARTH_UT)) < Math.log(3)) {
            diagnosis.cure(problem + ": it is in " + unit + ".", "", diagnosis.rescale(series, scale));
        } else {
            diagnosis.cure(
                    problem + ": it is in no usual unit.",
                    "This scale only brings it to the Earth's size. A drive over a magnetic map shows the true one.",
                    diagnosis.rescale(series, Setting.significant(EARTH_UT / size, 2)));
        }
    }

    /** By ratio. */
    static double nearest(double wanted, double... choices) {
        return DoubleStream.of(choices)
                .boxed()
                .min(Comparator.comparingDouble(choice -> Math.abs(Math.log(choice / wanted))))
                .orElseThrow();
    }

    static double largest(Series series, double share, String... columns) {
        return series.quantile(
                point -> Stream.of(columns)
                        .mapToDouble(column -> Math.abs(point.value(column)))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(Double.NaN),
                share);
    }
}
