package org.lodestream.records;

import java.math.BigDecimal;

/** Robot time: integer microseconds inside, seconds in text. */
public final class Times {
    /**
     * The start of 2090. A later time is taken to be a wrong unit or a failed clock: clock chips stop at 2099, and
     * unsigned 32-bit seconds at 2106.
     */
    private static final long LIMIT_US = 3_786_912_000_000_000L;

    private Times() {}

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
        return new InputException("time_s is " + seconds + ", not a time in seconds between the years 1850 and 2090");
    }
}
