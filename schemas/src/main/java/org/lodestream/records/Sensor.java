package org.lodestream.records;

import static org.lodestream.records.Column.optional;
import static org.lodestream.records.Column.required;
import static org.lodestream.records.Column.sigma;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The vocabulary of readings. Every reader and writer works from this table, which mirrors readings.avsc. Readings
 * with equal times are applied in this order.
 */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
public enum Sensor {
    PWM(required("pwm_left_pct", 100), required("pwm_right_pct", 100)),
    PWM4(
            required("pwm_1_pct", 100),
            required("pwm_2_pct", 100),
            required("pwm_3_pct", 100),
            required("pwm_4_pct", 100)),
    WHEELS(required("wheel_left_mps", 200), required("wheel_right_mps", 200)),
    TWIST(required("speed_mps", 200), optional("yaw_rate_radps", 100)),
    GYRO(optional("gyro_x_radps", 100), optional("gyro_y_radps", 100), required("gyro_z_radps", 100)),
    ACCEL(required("accel_x_mps2", 2000), required("accel_y_mps2", 2000), required("accel_z_mps2", 2000)),
    FIX(
            required("fix_x_m", 1e8),
            required("fix_y_m", 1e8),
            optional("fix_z_m", 1e5),
            optional("fix_yaw_rad", 1e6),
            sigma("fix_sigma_m"),
            sigma("fix_yaw_sigma_rad")),
    MAGNETOMETER(required("mag_x_ut", 5000), required("mag_y_ut", 5000), required("mag_z_ut", 5000)),
    GNSS(required("lat_deg", 90), required("lon_deg", 360), optional("alt_m", 1e5), sigma("gnss_sigma_m")),
    COMPASS(required("compass_deg", 720)),
    INCLINOMETER(required("pitch_deg", 90)),
    MARKER(
            new Column("marker_id", true, 0, Integer.MAX_VALUE),
            required("tvec_x_m", 1e4),
            required("tvec_y_m", 1e4),
            required("tvec_z_m", 1e4),
            optional("rvec_x_rad", 7),
            optional("rvec_y_rad", 7),
            optional("rvec_z_rad", 7)),
    HALL(
            required("hall_1_v", 100),
            required("hall_2_v", 100),
            required("hall_3_v", 100),
            optional("hall_4_v", 100),
            optional("hall_5_v", 100),
            optional("hall_6_v", 100),
            optional("hall_7_v", 100),
            optional("hall_8_v", 100)),
    /** Not a sensor: the direction in which the robot means to leave its landmark. */
    INTENT(required("next_yaw_rad", 1e6));

    /** Every sensor, without the copy that {@code values()} makes. */
    public static final List<Sensor> ALL = List.of(values());

    /** Where a named value belongs. */
    public record Slot(Sensor sensor, int index) {}

    private static final Map<String, Slot> SLOTS = new HashMap<>();

    static {
        for (Sensor sensor : ALL) {
            for (int i = 0; i < sensor.columns.size(); i++) {
                SLOTS.put(sensor.columns.get(i).name(), new Slot(sensor, i));
            }
        }
    }

    private final List<Column> columns;

    Sensor(Column... columns) {
        this.columns = List.of(columns);
    }

    public List<Column> columns() {
        return columns;
    }

    public static @Nullable Slot slot(String columnName) {
        return SLOTS.get(columnName);
    }
}
