package org.lodestream.ulog;

import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lodestream.records.Sensor;

/** One logged message of PX4, and the readings in it. PX4's body axes are forward, right and down. */
record Px4Message(Map<String, Formats.Field> fields, ByteBuffer data) {
    /** For each sensor, the topics that may give it, best first. */
    static final Map<Sensor, List<String>> TOPICS = new EnumMap<>(Map.of(
            Sensor.GYRO,
            List.of("sensor_combined", "sensor_gyro"),
            Sensor.ACCEL,
            List.of("sensor_combined", "sensor_accel"),
            Sensor.MAGNETOMETER,
            List.of("vehicle_magnetometer", "sensor_combined", "sensor_mag"),
            Sensor.GNSS,
            List.of("vehicle_gps_position", "sensor_gps")));

    private static final Map<Sensor, String> ARRAYS =
            Map.of(Sensor.GYRO, "gyro_rad", Sensor.ACCEL, "accelerometer_m_s2", Sensor.MAGNETOMETER, "magnetometer_ga");
    private static final double UT_PER_GAUSS = 100;
    private static final int FIX_2D = 2;
    private static final int FIX_EXTRAPOLATED = 8;

    /** Only older versions have the field in sensor_combined. */
    static boolean holds(Sensor sensor, Map<String, Formats.Field> fields) {
        return sensor == Sensor.GNSS || fields.containsKey("x") || fields.containsKey(ARRAYS.get(sensor));
    }

    /** NaN if the message has no time, or marks this sensor's as invalid. */
    double timeUs(Sensor sensor) {
        double sampledUs = value("timestamp_sample");
        double relativeUs = sensor == Sensor.ACCEL
                ? value("accelerometer_timestamp_relative")
                : sensor == Sensor.MAGNETOMETER ? value("magnetometer_timestamp_relative") : 0;
        return relativeUs == Integer.MAX_VALUE
                ? Double.NaN
                : (sampledUs > 0 ? sampledUs : value("timestamp")) + (Double.isNaN(relativeUs) ? 0 : relativeUs);
    }

    /** In our columns and axes. Empty if the message has no value. */
    Map<String, Double> readings(Sensor sensor) {
        if (sensor == Sensor.GNSS) {
            return fix();
        }
        Map<String, Double> values = new HashMap<>();
        Formats.Field array = fields.get(ARRAYS.get(sensor));
        for (int axis = 0; axis < 3; axis++) {
            double value = array != null ? array.read(data, axis) : value("xyz".substring(axis, axis + 1));
            values.put(
                    sensor.columns().get(axis).name(),
                    (axis == 0 ? 1 : -1) * (sensor == Sensor.MAGNETOMETER ? UT_PER_GAUSS : 1) * value);
        }
        return values.containsValue(Double.NaN) ? Map.of() : values;
    }

    private Map<String, Double> fix() {
        if (value("fix_type") < FIX_2D || value("fix_type") == FIX_EXTRAPOLATED) {
            return Map.of();
        }
        boolean inDegrees = fields.containsKey("latitude_deg");
        double altM = inDegrees ? value("altitude_msl_m") : value("alt") / 1000;
        return Map.of(
                "lat_deg",
                inDegrees ? value("latitude_deg") : value("lat") / 1e7,
                "lon_deg",
                inDegrees ? value("longitude_deg") : value("lon") / 1e7,
                "alt_m",
                value("fix_type") == FIX_2D ? Double.NaN : altM,
                "gnss_sigma_m",
                value("eph"));
    }

    private double value(String name) {
        Formats.Field field = fields.get(name);
        return field == null ? Double.NaN : field.read(data, 0);
    }
}
