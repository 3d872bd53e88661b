package org.lodestream.records;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Input that was not used, and why. For a file, {@code topic} is its name, {@code partition} is -1 and {@code offset}
 * is the line.
 *
 * @param original the record's bytes, cut short if there are fewer than {@code originalSizeBytes}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Rejection(
        @Nullable String robotId,
        Reason reason,
        String detail,
        String topic,
        int partition,
        long offset,
        byte @Nullable [] original,
        int originalSizeBytes)
        implements Flat {

    /** Ends the detail of a row of which only one sensor's reading was refused. */
    public static final String REST_USED = "; the row's other readings are used";

    private static final Pattern SEVERAL_ROWS = Pattern.compile(" \\((\\d{1,9}) (such|invalid) rows in the record\\)$");

    public enum Reason {
        /** Neither JSON nor our Avro, or no value at all. */
        MALFORMED,
        /** A value is missing, out of range or not a number. */
        INVALID,
        UNKNOWN_PROFILE,
        LATE,
        /** A time or boot id that the robot's other readings did not confirm. */
        WILD_TIME,
        /** More readings at one instant than a robot may have. */
        OVERFLOW
    }

    /** How many rows a rejection with this detail stands for. */
    public static int rows(String detail) {
        Matcher count = SEVERAL_ROWS.matcher(detail);
        return count.find() ? Integer.parseInt(count.group(1)) : 1;
    }

    /** The file and line, or the topic, partition and offset. */
    public String place() {
        return Origin.describe(topic, partition, offset);
    }

    @Override
    public void fields(Fields out) {
        out.put("robot_id", robotId);
        out.put("reason", Text.label(reason));
        out.put("detail", detail);
        out.put("topic", topic);
        out.put("partition", partition);
        out.put("offset", offset);
        out.put("original", original);
        out.put("original_size_bytes", originalSizeBytes);
    }
}
