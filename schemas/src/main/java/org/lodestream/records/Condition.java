package org.lodestream.records;

import org.lodestream.state.Codec;

/** The state of one sensor of one robot. */
public enum Condition {
    GOOD,
    /** Its readings have stopped, while the robot's others go on. */
    STALE,
    /** It repeats one reading that should have changed. */
    STUCK,
    /** The other sensors contradict it. */
    DISAGREEING,
    /** Its readings scatter by far more than it states. */
    OVERCONFIDENT;

    public static final Codec<Condition> CODEC = Codec.ofEnum(Condition.class);

    private final String label = Text.label(this);

    /** As it is spelled in files, topics and metrics. */
    public String label() {
        return label;
    }
}
