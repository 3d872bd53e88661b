package org.lodestream.records;

/** Receives what the stages produce, on the thread that feeds them. */
@FunctionalInterface
public interface Listener {
    void pose(Pose pose);

    default void event(Event event) {}

    default void rejection(Rejection rejection) {}

    /** One measurement has ended. The source is an aid or a stage, such as {@code magnetic_field}. */
    default void outcome(String source, Outcome outcome) {}
}
