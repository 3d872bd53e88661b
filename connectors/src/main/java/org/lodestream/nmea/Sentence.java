package org.lodestream.nmea;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Cells;
import org.lodestream.records.Times;

/** One NMEA sentence with a sound checksum. Field 0 is the talker and the type. */
record Sentence(List<String> fields) {
    /** A logger may put its own text before a sentence. */
    private static final Pattern FRAME = Pattern.compile("\\$([A-Z][A-Z0-9]{3,9},[^$*]*+)(\\*(\\p{XDigit}{2})?)?");

    private static final Pattern TIME = Pattern.compile("([01]\\d|2[0-3])([0-5]\\d)((?:[0-5]\\d|60)(?:\\.\\d*)?)");
    private static final Pattern ANGLE = Pattern.compile("(\\d{0,3})([0-5]\\d(?:\\.\\d*)?)");

    static boolean isIn(String line) {
        return line.indexOf('$') >= 0 && FRAME.matcher(line).results().anyMatch(found -> found.group(3) != null);
    }

    /** Hands over each sentence of the line, and says how many had a missing or wrong checksum. */
    static int parse(String line, Consumer<Sentence> sound) {
        int damaged = 0;
        for (Matcher found = FRAME.matcher(line); found.find(); ) {
            if (found.group(3) != null
                    && Integer.parseInt(found.group(3), 16)
                            == found.group(1).chars().reduce(0, (a, b) -> a ^ b)) {
                sound.accept(new Sentence(List.of(found.group(1).split(",", -1))));
            } else {
                damaged++;
            }
        }
        return damaged;
    }

    /** Such as GGA, from any talker. Empty for a maker's own sentence. */
    String type() {
        return text(0).length() == 5 && !text(0).startsWith("P") ? text(0).substring(2) : "";
    }

    String text(int index) {
        return index < fields.size() ? fields.get(index).strip() : "";
    }

    /** NaN for an empty or unreadable field. */
    double number(int index) {
        return Cells.isNumber(text(index)) ? Double.parseDouble(text(index)) : Double.NaN;
    }

    /** A number with E or W in the next field, as degrees east. Zero if there is none. */
    double eastDeg(int index) {
        return Double.isNaN(number(index)) ? 0 : text(index + 1).equals("W") ? -number(index) : number(index);
    }

    /** Degrees and minutes with a hemisphere in the next field, as degrees. NaN if either is missing. */
    double coordinateDeg(int index) {
        Matcher parts = ANGLE.matcher(text(index));
        if (!parts.matches() || !text(index + 1).matches("[NSEW]")) {
            return Double.NaN;
        }
        double degrees = Double.parseDouble("0" + parts.group(1)) + Double.parseDouble(parts.group(2)) / 60;
        return text(index + 1).matches("[SW]") ? -degrees : degrees;
    }

    /** The UTC time of field 1 in microseconds since midnight, or -1. */
    long timeOfDayUs() {
        Matcher parts = TIME.matcher(text(1));
        return !parts.matches()
                ? -1
                : Times.toMicros(3600 * Integer.parseInt(parts.group(1))
                        + 60 * Integer.parseInt(parts.group(2))
                        + Double.parseDouble(parts.group(3)));
    }

    /** The date of an RMC or ZDA sentence in days since 1970, if it has one. */
    @Nullable
    Long epochDay() {
        try {
            if (type().equals("ZDA")) {
                return LocalDate.of(Integer.parseInt(text(4)), Integer.parseInt(text(3)), Integer.parseInt(text(2)))
                        .toEpochDay();
            }
            int date = Integer.parseInt(text(9));
            // GPS began in 1980.
            return LocalDate.of(date % 100 + (date % 100 < 80 ? 2000 : 1900), date / 100 % 100, date / 10_000)
                    .toEpochDay();
        } catch (NumberFormatException | java.time.DateTimeException e) {
            return null;
        }
    }
}
