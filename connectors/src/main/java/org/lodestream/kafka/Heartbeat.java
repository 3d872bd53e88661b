package org.lodestream.kafka;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Text;

/**
 * What the job says of one partition of the readings. It travels as the metadata of the committed offset, so it needs no
 * topic of its own. Times are on the job's wall clock, and 0 for never.
 *
 * @param offset the next record to read, which is ahead of the committed one
 * @param caughtUpMs every record written before this has been read
 * @param loss the last thing that the job found to be lost, or empty
 * @param obstacle what the job is waiting for, or empty
 */
public record Heartbeat(
        long sentMs, long offset, long caughtUpMs, long checkpointMs, int restarts, String loss, String obstacle) {
    private static final Pattern TEXT = Pattern.compile(
            "(?s)lodestream sent=(\\d{1,18}) offset=(\\d{1,18}) caught_up=(\\d{1,18}) checkpoint=(\\d{1,18}) restarts=(\\d{1,9}) loss=(.*?)(?:\\nobstacle=(.*))?");
    private static final int MAX_TEXT_CHARS = 1000;

    public String toText() {
        return Text.format(
                        "lodestream sent=%d offset=%d caught_up=%d checkpoint=%d restarts=%d loss=%s",
                        sentMs, offset, caughtUpMs, checkpointMs, restarts, shortened(loss))
                + (obstacle.isEmpty() ? "" : "\nobstacle=" + shortened(obstacle));
    }

    private static String shortened(String text) {
        return text.substring(0, Math.min(text.length(), MAX_TEXT_CHARS));
    }

    /** Null for the metadata of any other program. */
    public static @Nullable Heartbeat parse(String text) {
        Matcher parts = TEXT.matcher(text);
        return parts.matches()
                ? new Heartbeat(
                        Long.parseLong(parts.group(1)),
                        Long.parseLong(parts.group(2)),
                        Long.parseLong(parts.group(3)),
                        Long.parseLong(parts.group(4)),
                        Integer.parseInt(parts.group(5)),
                        parts.group(6),
                        Objects.requireNonNullElse(parts.group(7), ""))
                : null;
    }
}
