package org.lodestream.cli;

import org.jspecify.annotations.Nullable;
import org.lodestream.replay.TimeSpan;
import picocli.CommandLine.Option;

/** The options that choose a stretch of the robots' clocks. */
final class TimeRange {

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

    TimeSpan stretch() {
        return TimeSpan.parse(from, to);
    }
}
