package org.lodestream.cli;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import picocli.CommandLine.Option;

/** The options that choose a stretch of the robots' clocks. */
final class TimeRange {
    /** Beyond any time that a reading may have, and still safe to add to. */
    private static final long OPEN_US = Long.MAX_VALUE / 4;

    @Option(
            names = "--from",
            paramLabel = "T",
            description = "In seconds on the robots' clocks, or as 2025-01-31 or 2025-01-31T08:00:00Z.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "T", description = "Likewise, and not included.")
    private @Nullable String to;

    @Option(
            names = "--scan-all",
            description = "Searches the whole topic for the range, for robots whose clocks run over an hour ahead.")
    boolean scanAll;

    boolean isOpen() {
        return from == null && to == null;
    }

    long fromUs() {
        return from == null ? -OPEN_US : parse("--from", from);
    }

    long toUs() {
        return to == null ? OPEN_US : parse("--to", to);
    }

    private static long parse(String option, String text) {
        if (Cells.isNumber(text)) {
            return Times.toMicros(Double.parseDouble(text));
        }
        try {
            Instant instant = OffsetDateTime.parse(text.contains("T") ? text : text + "T00:00Z")
                    .toInstant();
            return Times.toMicros(instant.getEpochSecond() + instant.getNano() / 1e9);
        } catch (DateTimeParseException e) {
            throw new InputException(
                    option + " is " + Text.quote(text)
                            + ", not seconds, a date, or a time with a zone such as 2025-01-31T08:00:00Z",
                    e);
        }
    }
}
