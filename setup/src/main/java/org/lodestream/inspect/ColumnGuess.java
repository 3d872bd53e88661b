package org.lodestream.inspect;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Units;
import org.lodestream.records.Column;
import org.lodestream.records.Sensor;

/** Guesses which of our columns a user's name stands for, and its unit where the name gives one. */
final class ColumnGuess {
    private static final Pattern BRACKETED = Pattern.compile("(.*?)[(\\[]([^()\\[\\]]*)[)\\]]\\s*");
    private static final Pattern SUFFIXED = Pattern.compile("(.+?)[ _.]([^ _.]+(?:_s2?)?)");
    private static final String SPEED = "(speed|vel|velocity|v)";
    private static final String GYRO = "(imu)?(gyro?|gyroscope|g|w|omega|angularvelocity|angvel|rotationrate)";
    private static final String ACCEL = "(imu)?(acc|accel|acceleration|accelerometer|a|linearacceleration|linacc)";
    private static final String FIELD = "(imu)?(mag|magnetometer|magneticfield|m|b)";

    /** Over the name without its unit, spaces and marks. */
    private static final Map<String, Pattern> NAMES = new LinkedHashMap<>();

    static {
        name("time_s", "t|ts|(unix|epoch|utc|elapsed|date|header)?(time|timestamp|stamp)|millis|micros|seconds?");
        name("robot_id", "(robot|vehicle|agv|amr|device)(id|name)?");
        name("speed_mps", "(odom|forward|linear|wheel|vehicle)?" + SPEED + "x?|(twist)*linearx");
        name("yaw_rate_radps", "(odom)?(yawrate|turnrate|omega|w|angular" + SPEED + ")|(twist)*angularz");
        for (String side : List.of("left", "right")) {
            String either = "(" + side + "|" + side.charAt(0) + ")";
            name(
                    "wheel_" + side + "_mps",
                    "(wheel)?" + either + "(wheel)?" + SPEED + "|(wheel)?" + SPEED + either + "|wheel" + either + SPEED
                            + "?|" + side + "wheel");
            name("pwm_" + side + "_pct", "(pwm|duty|motor)" + either + "|" + either + "(pwm|duty|motor)");
        }
        for (String axis : List.of("x", "y", "z")) {
            name("gyro_" + axis + "_radps", GYRO + axis + "|" + axis + GYRO + (axis.equals("z") ? "|gyro" : ""));
            name("accel_" + axis + "_mps2", ACCEL + axis + "|" + axis + ACCEL);
            name("mag_" + axis + "_ut", FIELD + axis + "|" + axis + FIELD);
            name(axis + "_m", "(pos|pose|position|true|slam)?" + axis);
        }
        name("yaw_rad", "(pose|true|slam)?(yaw|theta)");
        name("lat_deg", "(gps|gnss)?(lat|latitude)");
        name("lon_deg", "(gps|gnss)?(lon|lng|long|longitude)");
        name("alt_m", "(gps|gnss)?(alt|altitude|elevation)");
        name("gnss_sigma_m", "(gps|gnss)(sigma|accuracy)|hacc|horizontalaccuracy");
        name("compass_deg", "compass(heading)?|heading|hdg|azimuth");
    }

    private ColumnGuess() {}

    private static void name(String column, String regex) {
        NAMES.put(column, Pattern.compile("(field)?(" + regex + ")"));
    }

    /** No column of ours is given twice, and none is given without the others that its sensor needs. */
    static List<ColumnRule> rules(Collection<String> names) {
        Map<String, ColumnRule> rules = new LinkedHashMap<>();
        names.stream()
                .filter(name -> !ColumnRule.COLUMNS.contains(name) && name.length() < 100)

                // A unit is looked for first, or "X (m)" would read as the field "xm".
                .forEach(name -> Stream.concat(
                                NAMES.keySet().stream().map(column -> withUnit(column, name)),
                                NAMES.keySet().stream()
                                        .filter(column -> fits(column, name))
                                        .map(column -> new ColumnRule(column, name, 1, 0)))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .ifPresent(rule -> rules.putIfAbsent(rule.column(), rule)));
        rules.keySet().removeAll(Set.copyOf(names));
        Predicate<String> present = column -> rules.containsKey(column) || names.contains(column);
        return ColumnRule.COLUMNS.stream()
                .filter(column -> needs(column).allMatch(present))
                .map(rules::get)
                .filter(Objects::nonNull)
                .toList();
    }

    private static Stream<String> needs(String column) {
        Sensor.Slot slot = Sensor.slot(column);
        return slot != null
                ? slot.sensor().columns().stream().filter(Column::required).map(Column::name)
                : column.matches("[xyz]_m|yaw_rad") ? Stream.of("x_m", "y_m") : Stream.empty();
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
