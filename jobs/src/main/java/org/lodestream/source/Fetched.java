package org.lodestream.source;

import org.lodestream.kafka.Position;
import org.lodestream.kafka.RawRecord;

/** What the fetching thread hands to the task's, in order. */
sealed interface Fetched {
    record Reading(RawRecord raw) implements Fetched {}

    /** A partition's place after the records before this. */
    record Moved(int partition, Position position) implements Fetched {}

    /** It follows every record that was written before this time. */
    record CaughtUp(long timeMs) implements Fetched {}
}
