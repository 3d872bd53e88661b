package org.lodestream.order;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.reflect.AvroDefault;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Batch;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.stage.Tick;

/** One robot's clock and waiting readings. */
public final class OrderState {
    static final long NEVER = Long.MIN_VALUE / 2;

    @Nullable
    String bootId;

    List<String> formerBootIds = new ArrayList<>();

    /** The highest and second highest times accepted on this timeline, before any sensor's offset. */
    long newestUs = NEVER;

    long secondNewestUs = NEVER;

    /** A row at or before this time is late. */
    long closedUs = NEVER;

    int segment;

    /** How many of the segments began with a restart. */
    @AvroDefault("0")
    int restarts;

    /** Sorted by time, with the sensors' offsets applied. */
    List<Tick> waiting = new ArrayList<>();

    /** Rows that do not fit the timeline, in order of arrival, until others confirm or refute them. */
    List<Batch> suspects = new ArrayList<>();

    /** A pose fix with no time, until the next reading gives it one. */
    @Nullable
    Sample untimedFix;

    /** The last such fix that was used, and the row that gave it its time. Together they are known when they are sent again. */
    @Nullable
    Sample usedFix;

    @Nullable
    Row usedFixRow;

    /** The partitions that this robot's records have come from. */
    int[] partitions = new int[0];

    private @Nullable Footprints footprints;

    Footprints footprints() {
        if (footprints == null) {
            footprints = new Footprints();
        }
        return footprints;
    }

    void beginFootprints() {
        footprints = new Footprints();
        footprints.fromStart = true;
    }

    boolean started() {
        return newestUs != NEVER;
    }

    /** The latest time on the robot's clock, or 0 before it has one. */
    public long clockUs() {
        return started() ? newestUs : 0;
    }
}
