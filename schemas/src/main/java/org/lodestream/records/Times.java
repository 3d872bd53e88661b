package org.lodestream.records;

import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Robot time: integer microseconds inside, seconds in text. */
public final class Times {
    /**
     * The start of 2090. A later time is taken to be a wrong unit or a failed clock: clock chips stop at 2099, and
     * unsigned 32-bit seconds at 2106.
     */
    private static final long LIMIT_US = 3_786_912_000_000_000L;

    private static final Pattern ISO = Pattern.compile(
            "(?i)(\\d{4})-?(\\d\\d)-?(\\d\\d)[T ](\\d\\d):?(\\d\\d)(?::?(\\d\\d)(?:[.,](\\d{1,12}))?)? ?(?:Z|UTC|([-+]\\d\\d(?::?\\d\\d)?))?");

    private static final Pattern CLOCK_FACE = Pattern.compile("(\\d\\d?):(\\d\\d):(\\d\\d)(?:[.,:](\\d{1,9}))?");

    private Times() {}

    /** The seconds since midnight of "13:05:59.25", or of the number 130559.25 times so many units a second. NaN if it is no time of day. */
    public static double clockFaceS(String text, int unitsPerS) {
        Matcher parts = CLOCK_FACE.matcher(text);
        double digits = parts.matches()
                ? Double.parseDouble(parts.group(1) + parts.group(2) + parts.group(3) + "."
                        + Objects.requireNonNullElse(parts.group(4), "0"))
                : Cells.isNumber(text) ? Double.parseDouble(text) / unitsPerS : Double.NaN;
        double hours = Math.floor(digits / 10_000);
        double minutes = Math.floor(digits / 100) % 100;
        double seconds = digits % 100;
        return digits >= 0 && hours < 24 && minutes < 60 && seconds < 61
                ? 3600 * hours + 60 * minutes + seconds
                : Double.NaN;
    }

    /** A date and time of ISO 8601, with a T or a space between them. With no zone it is UTC. */
    public static long parseIso(String text) {
        Matcher parts = ISO.matcher(text);
        String problem = "time_s is " + Text.quote(text) + ", not seconds or a time such as 2025-01-31T08:00:00.25Z";
        if (!parts.matches()) {
            throw new InputException(problem);
        }
        int[] n = IntStream.rangeClosed(1, 6)
                .map(i -> Integer.parseInt(Objects.requireNonNullElse(parts.group(i), "0")))
                .toArray();
        try {
            return 1_000_000
                            * java.time.LocalDateTime.of(n[0], n[1], n[2], n[3], n[4], n[5])
                                    .toEpochSecond(ZoneOffset.of(Objects.requireNonNullElse(parts.group(8), "Z")))
                    + toMicros(Double.parseDouble("0." + Objects.requireNonNullElse(parts.group(7), "0")));
        } catch (java.time.DateTimeException e) {
            throw new InputException(problem, e);
        }
    }

    public static long toMicros(double seconds) {
        if (!(Math.abs(seconds) < toSeconds(LIMIT_US))) {
            throw outOfRange(Double.toString(seconds));
        }
        return Math.round(seconds * 1e6);
    }

    public static double toSeconds(long micros) {
        return micros / 1e6;
    }

    /** Exact seconds, for text. */
    public static BigDecimal toDecimal(long micros) {
        return BigDecimal.valueOf(micros, 6);
    }

    static void check(long micros) {
        if (micros >= LIMIT_US || micros <= -LIMIT_US) {
            throw outOfRange(toDecimal(micros).toPlainString());
        }
    }

    private static InputException outOfRange(String seconds) {
        return new InputException("time_s is " + seconds
                + ", not a time in seconds between the years 1850 and 2090; is it in another unit?");
    }
}
