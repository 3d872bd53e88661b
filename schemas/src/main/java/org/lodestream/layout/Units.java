package org.lodestream.layout;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The units in which each of our columns may be given. A column's own unit is the end of its name. */
public final class Units {
    private static final double DEG = Math.PI / 180;

    /** A unit by its spellings, of which the first is the documented one, and its size in our unit. */
    private record Unit(String ours, double size, List<String> names) {
        Unit(String ours, double size, String names) {
            this(ours, size, List.of(names.split(" ", -1)));
        }
    }

    private static final List<Unit> ALL = List.of(
            new Unit("s", 1, "s sec secs seconds"),
            new Unit("s", 1e-3, "ms msec millis milliseconds"),
            new Unit("s", 1e-6, "us usec micros microseconds"),
            new Unit("s", 1e-9, "ns nsec nanos nanoseconds"),
            new Unit("s", 1, "hhmmss hhmmsscc hhmmssmmm"),
            new Unit("m", 1, "m"),
            new Unit("m", 0.01, "cm"),
            new Unit("m", 0.001, "mm"),
            new Unit("m", 0.3048, "ft"),
            new Unit("mps", 1, "m/s mps ms-1"),
            new Unit("mps", 0.01, "cm/s cmps"),
            new Unit("mps", 0.001, "mm/s mmps"),
            new Unit("mps", 1 / 3.6, "km/h kmh kph"),
            new Unit("mps", 0.44704, "mph"),
            new Unit("mps", 1852 / 3600.0, "knots kn"),
            new Unit("mps2", 1, "m/s2 mps2 m/s/s ms-2"),
            new Unit("mps2", 9.80665, "g"),
            new Unit("mps2", 9.80665e-3, "mg"),
            new Unit("rad", 1, "rad radians"),
            new Unit("rad", DEG, "deg degrees °"),
            new Unit("deg", 1, "deg degrees °"),
            new Unit("deg", 1 / DEG, "rad radians"),
            new Unit("deg", 1e-7, "deg_e7"),
            new Unit("radps", 1, "rad/s radps rads-1 rad/sec"),
            new Unit("radps", DEG, "deg/s deg/sec dps degps °/s deg degrees"),
            new Unit("radps", 6 * DEG, "rpm"),
            new Unit("ut", 1, "uT microtesla"),
            new Unit("ut", 1e6, "tesla T"),
            new Unit("ut", 1e3, "mT"),
            new Unit("ut", 1e-3, "nT"),
            new Unit("ut", 100, "gauss G ga"),
            new Unit("ut", 0.1, "milligauss mG mgauss"),
            new Unit("v", 1, "V"),
            new Unit("v", 1e-3, "mV"),
            new Unit("pct", 1, "% pct"),
            new Unit("pct", 100, "fraction"));

    private static final Map<String, Integer> CLOCK_FACES = Map.of("hhmmss", 1, "hhmmsscc", 100, "hhmmssmmm", 1000);

    private Units() {}

    /** For a time of day whose digits are hours, minutes and seconds, its units in one second. Otherwise 0. */
    public static int clockFace(String unit) {
        return CLOCK_FACES.getOrDefault(unit.toLowerCase(Locale.ROOT), 0);
    }

    public static String clockFaceName(int unitsPerS) {
        return CLOCK_FACES.keySet().stream()
                .filter(name -> clockFace(name) == unitsPerS)
                .findAny()
                .orElseThrow();
    }

    /** What turns the unit into the column's own, or NaN if it does not measure the same thing. */
    public static double size(String column, String unit) {
        String plain = unit.replaceAll("[\u00b5\u03bc]", "u").replace("²", "2").replaceAll("[\\s^]", "");
        return of(column)
                .filter(each -> each.names.stream().anyMatch(plain::equalsIgnoreCase))
                .mapToDouble(Unit::size)
                .findFirst()
                .orElse(Double.NaN);
    }

    /** The unit of this size, if there is one. */
    public static @Nullable String name(String column, double size) {
        return of(column)
                .filter(each -> Math.abs(each.size / size - 1) < 1e-9)
                .map(each -> each.names.get(0))
                .findFirst()
                .orElse(null);
    }

    public static List<String> names(String column) {
        return of(column).map(each -> each.names.get(0)).toList();
    }

    private static Stream<Unit> of(String column) {
        return ALL.stream().filter(unit -> column.endsWith("_" + unit.ours));
    }
}
