package org.lodestream.ros;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Angles;

/** The messages that hold readings, and what each gives in our columns. A variance of 0 is unknown, and a negative one marks its value as absent. */
public enum Kind {
    IMU,
    ODOMETRY,
    GNSS,
    MAGNETOMETER,
    POSE;

    private static final Map<String, Kind> BY_TYPE = Map.of(
            "sensor_msgs/Imu", IMU,
            "nav_msgs/Odometry", ODOMETRY,
            "sensor_msgs/NavSatFix", GNSS,
            "sensor_msgs/MagneticField", MAGNETOMETER,
            "geometry_msgs/PoseStamped", POSE,
            "geometry_msgs/PoseWithCovarianceStamped", POSE);

    private static final double UT_PER_TESLA = 1e6;

    public static @Nullable Kind of(String type) {
        return BY_TYPE.get(type);
    }

    /** Such topics hold where a robot should go, in the same type as where it is. */
    public static boolean isGoal(String topic) {
        return Stream.of("goal", "target", "setpoint", "waypoint").anyMatch(topic::contains);
    }

    /** Reads what follows the header. A value that is NaN is absent. */
    Map<String, Double> readings(Fields in, String type) {
        Map<String, Double> values = new LinkedHashMap<>();
        switch (this) {
            case IMU -> {
                // The orientation is the IMU's own guess from the same rates, so it would count them twice.
                in.doubles(4 + 9);
                vector(in, "gyro_", "_radps", 1, values);
                vector(in, "accel_", "_mps2", 1, values);
            }
            case MAGNETOMETER -> vector(in, "mag_", "_ut", UT_PER_TESLA, values);
            case ODOMETRY -> twist(in, values);
            case GNSS -> satellites(in, values);
            case POSE -> fix(in, type.contains("Covariance"), values);
        }
        values.values().removeIf(value -> value.isNaN());
        return values;
    }

    /** The pose of a pose or odometry message, as a point of a trajectory. */
    Map<String, Double> trackPoint(Fields in) {
        if (this == ODOMETRY) {
            in.frame();
        }
        double[] pose = in.doubles(7);
        Map<String, Double> values =
                new HashMap<>(Map.of("x_m", pose[0], "y_m", pose[1], "z_m", pose[2], "yaw_rad", yawRad(pose)));
        values.values().removeIf(value -> value.isNaN());
        return values;
    }

    private static void vector(Fields in, String prefix, String unit, double scale, Map<String, Double> values) {
        double[] xyz = in.doubles(3);
        if (!(in.doubles(9)[0] < 0)) {
            for (int axis = 0; axis < 3; axis++) {
                values.put(prefix + "xyz".charAt(axis) + unit, scale * xyz[axis]);
            }
        }
    }

    private static void twist(Fields in, Map<String, Double> values) {
        // The pose is only the sum of the twists.
        in.frame();
        in.doubles(7 + 36);
        double[] twist = in.doubles(6);
        double[] covariance = in.doubles(36);
        if (!(covariance[0] < 0)) {
            values.put("speed_mps", twist[0]);
            values.put("yaw_rate_radps", covariance[35] < 0 ? Double.NaN : twist[5]);
        }
    }

    private static void satellites(Fields in, Map<String, Double> values) {
        boolean hasFix = in.int8() >= 0;
        // The constellations in use.
        in.int16();
        double[] place = in.doubles(3);
        double[] covariance = in.doubles(9);
        boolean stated = in.int8() != 0;
        if (hasFix && !(covariance[0] < 0) && !Double.isNaN(place[0] + place[1])) {
            values.put("lat_deg", place[0]);
            values.put("lon_deg", place[1]);
            values.put("alt_m", covariance[8] < 0 ? Double.NaN : place[2]);
            values.put("gnss_sigma_m", stated ? sigma((covariance[0] + covariance[4]) / 2) : Double.NaN);
        }
    }

    private static void fix(Fields in, boolean hasCovariance, Map<String, Double> values) {
        double[] pose = in.doubles(7);
        double[] covariance = hasCovariance ? in.doubles(36) : new double[36];
        if (!(covariance[0] < 0) && !Double.isNaN(pose[0] + pose[1])) {
            values.put("fix_x_m", pose[0]);
            values.put("fix_y_m", pose[1]);
            // A 2D localizer leaves the height at exactly zero, which says nothing.
            values.put("fix_z_m", covariance[14] < 0 || (pose[2] == 0 && covariance[14] == 0) ? Double.NaN : pose[2]);
            values.put("fix_yaw_rad", covariance[35] < 0 ? Double.NaN : yawRad(pose));
            values.put("fix_sigma_m", sigma(Math.max(covariance[0], covariance[7])));
            values.put("fix_yaw_sigma_rad", sigma(covariance[35]));
        }
    }

    private static double sigma(double variance) {
        return variance > 0 ? Math.sqrt(variance) : Double.NaN;
    }

    private static double yawRad(double[] pose) {
        return Angles.yawRad(pose[3], pose[4], pose[5], pose[6]);
    }
}
