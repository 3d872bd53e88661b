package org.lodestream.kafka;

import org.jspecify.annotations.Nullable;

/**
 * The next record to read in one partition. An offset means nothing in another topic of the same name, so it goes with the
 * topic's id.
 *
 * @param topicId null where it was not noted, and the present topic is then taken to be the one
 */
public record Position(@Nullable String topicId, long offset) {
    /** The oldest record that there is. */
    public static final Position EARLIEST = new Position(null, -1);
}
