package org.lodestream.replay;

import java.io.Serializable;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Pose;
import org.lodestream.records.Text;
import org.lodestream.records.Times;

/** A stretch of the robots' clocks, without its end. */
public record TimeSpan(long fromUs, long toUs) implements Serializable {
    /** Beyond any time that a reading may have, and still safe to add to. */
    private static final long OPEN_US = Long.MAX_VALUE / 4;

    /** From the values of --from and --to, either of which may be missing. */
    public static TimeSpan parse(@Nullable String from, @Nullable String to) {
        TimeSpan stretch = new TimeSpan(
                from == null ? -OPEN_US : parseUs("--from", from), to == null ? OPEN_US : parseUs("--to", to));
        InputException.require(stretch.fromUs < stretch.toUs, "--from must come before --to");
        return stretch;
    }

    public boolean holds(Pose pose) {
        return pose.timeUs() >= fromUs && pose.timeUs() < toUs;
    }

    private static long parseUs(String option, String text) {
        if (Cells.isNumber(text)) {
            return Times.toMicros(Double.parseDouble(text));
        }
        try {
            Instant instant = OffsetDateTime.parse(text.contains("T") ? text : text + "T00:00Z")
                    .toInstant();
            return Times.toMicros(instant.getEpochSecond() + instant.getNano() / 1e9);
        } catch (java.time.format.DateTimeParseException e) {
            throw new InputException(
                    option + " is " + Text.quote(text)
                            + ", not seconds, a date, or a time with a zone such as 2025-01-31T08:00:00Z",
                    e);
        }
    }
}
