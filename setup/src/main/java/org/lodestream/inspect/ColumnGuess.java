package org.lodestream.inspect;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Units;
import org.lodestream.records.Sensor;

/** Which of our columns a user's name may stand for, and its unit where the name gives one. {@link LayoutGuess} checks that against the values. */
final class ColumnGuess {
    private static final Pattern BRACKETED = Pattern.compile("(.*?)[(\\[]([^()\\[\\]]*)[)\\]]\\s*");
    private static final Pattern SUFFIXED = Pattern.compile("(.+?)[ _.]([^ _.]+(?:_s2?)?)");
    /** PX4 puts the unit before the index of an array. */
    private static final Pattern INDEXED =
            Pattern.compile("(gyro)_rad\\[([012])]|(accelerometer)_m_s2\\[([012])]|(magnetometer)_ga\\[([012])]");

    private static final String SPEED = "(speed|vel|velocity|v)";
    private static final String GYRO =
            "(imu)?(gyro?|gyroscope|g|w|wrss|omega|angularvelocity|angvel|(motion|gyro)?rotation(rate)?)";
    private static final String ACCEL =
            "(imu)?(acc|accel|acceleration|accelerometer(acceleration)?|a|arss|linearacceleration|linacc)";
    private static final String FIELD = "(imu)?(mag|magnetometer|magneticfield|m|b)";
    private static final String RECEIVER = "(gps|gnss|location)?";
    private static final String COUNT =
            "(enc|encoder|ticks?|counts?|pulses|steps|pos|position|dist|distance|travel|odo|odom)+";

    /** Over the name without its unit, spaces and marks. */
    private static final Map<String, Pattern> NAMES = new LinkedHashMap<>();

    static {
        name(
                "time_s",
                "t|ts|clock|(unix|epoch|utc|gps|elapsed|date|header|logging|local|system|host)?(time|timestamp|stamp)(sincestart|ofday)?|(unixtime)?(millis|micros|nanos)|(seconds?|secs?)(elapsed)?|utc|hhmmss");
        name("robot_id", "(robot|vehicle|agv|amr|device)(id|name)?");
        name("speed_mps", "(odom|forward|linear|wheel|vehicle)?" + SPEED + "x?|(twist)*linearx");
        name(
                "speed_y_mps",
                "(odom|linear)" + SPEED + "y|(lateral|sideways)" + SPEED + "|" + SPEED + "y|(twist)*lineary");
        name("yaw_rate_radps", "(odom)?(yawrate|turnrate|omega|w|angular" + SPEED + ")|(twist)*angularz");
        for (String side : List.of("left", "right")) {
            String either = "(" + side + "|" + side.charAt(0) + ")";
            name(
                    "wheel_" + side + "_mps",
                    "(wheel)?" + either + "(wheel)?" + SPEED + "|(wheel)?" + SPEED + either + "|wheel" + either + SPEED
                            + "?|" + side + "(wheel)?");
            name(
                    "wheel_" + side + "_m",
                    "(wheel)?" + either + "(wheel)?" + COUNT + "|(wheel)?" + COUNT + either + "(wheel)?(" + COUNT
                            + ")?");
            name("pwm_" + side + "_pct", "(pwm|duty|motor)" + either + "|" + either + "(pwm|duty|motor)");
        }
        for (String axis : List.of("x", "y", "z")) {
            name("gyro_" + axis + "_radps", GYRO + axis + "|" + axis + GYRO + (axis.equals("z") ? "|gyro" : ""));
            name("accel_" + axis + "_mps2", ACCEL + axis + "|" + axis + ACCEL);
            name("mag_" + axis + "_ut", FIELD + axis + "|" + axis + FIELD);
            name(axis + "_m", "(pos|(pose)*position|pose|true|slam|prsr)?" + axis);
        }
        name("odom_x_m", "odom(etry)?(pos)?x|xodom");
        name("odom_y_m", "odom(etry)?(pos)?y|yodom");
        name("odom_yaw_rad", "odom(etry)?(yaw|theta|th|heading)|(yaw|theta)odom");
        name("yaw_rad", "(pose|true|slam)?(yaw|theta)");
        name("lat_deg", RECEIVER + "(lat|latitude)");
        name("lon_deg", RECEIVER + "(lon|lng|long|longitude)");
        name("alt_m", RECEIVER + "(alt|altitude(msl)?|elevation|height)");
        name("gnss_sigma_m", "(gps|gnss)(sigma|accuracy)|hacc|eph|" + RECEIVER + "horizontalaccuracy");
        name(
                "gnss_fix",
                RECEIVER
                        + "(fix(type|mode|status|quality|valid|ok)?|hasfix)|(gps|gnss)(mode|status|quality|qual|valid)|status(status)?|quality|valid|mode");
        name("compass_deg", "compass(heading)?|heading|hdg|azimuth");
    }

    private ColumnGuess() {}

    private static void name(String column, String regex) {
        NAMES.put(column, Pattern.compile("(field)?(" + regex + ")"));
    }

    /** Null for a name that says nothing, or is one of ours. */
    static @Nullable ColumnRule of(String name) {
        if (ColumnRule.COLUMNS.contains(name) || name.length() >= 100) {
            return null;
        }
        Matcher indexed = INDEXED.matcher(name);
        if (indexed.matches()) {
            Sensor sensor = indexed.group(1) != null
                    ? Sensor.GYRO
                    : indexed.group(3) != null ? Sensor.ACCEL : Sensor.MAGNETOMETER;
            String column =
                    sensor.columns().get(name.charAt(name.length() - 2) - '0').name();
            return new ColumnRule(column, name, sensor == Sensor.MAGNETOMETER ? Units.size(column, "gauss") : 1, 0);
        }
        // A unit is looked for first, or "X (m)" would read as the field "xm".
        return Stream.concat(
                        NAMES.keySet().stream().map(column -> withUnit(column, name)),
                        NAMES.keySet().stream()
                                .filter(column -> fits(column, name)
                                        || (column.matches("time_s|wheel_.*_m") && fits(column, withoutBrackets(name))))
                                .map(column -> new ColumnRule(column, name, 1, 0)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    static boolean isPx4(String name) {
        return INDEXED.matcher(name).matches() || name.equals("timestamp_sample");
    }

    static String withoutBrackets(String name) {
        Matcher parts = BRACKETED.matcher(name);
        return parts.matches() ? parts.group(1).strip() : name;
    }

    /** The size in the column's own unit of the unit in a name's brackets, or NaN. */
    static double bracketedSize(String column, String name) {
        Matcher parts = BRACKETED.matcher(name);
        return parts.matches() ? Units.size(column, parts.group(2)) : Double.NaN;
    }

    private static @Nullable ColumnRule withUnit(String column, String name) {
        for (Pattern form : List.of(BRACKETED, SUFFIXED)) {
            Matcher parts = form.matcher(name);
            if (parts.matches() && fits(column, parts.group(1))) {
                double size = Units.size(column, parts.group(2).replace('_', '/'));
                if (!Double.isNaN(size)) {
                    return new ColumnRule(column, name, size, 0);
                }
            }
        }
        return null;
    }

    private static boolean fits(String column, String name) {
        return requireNonNull(NAMES.get(column))
                .matcher(name.replaceAll("[^a-z0-9]", ""))
                .matches();
    }
}
