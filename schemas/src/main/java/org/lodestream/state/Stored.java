package org.lodestream.state;

/** Something that is kept for a robot from one reading to the next. */
public interface Stored {
    /** Passes every field through {@code io}, in a fixed order. The one method both writes and reads, so the two cannot differ. */
    void transfer(StateIo io);
}
