package org.lodestream.records;

import org.lodestream.state.Codec;

/** What became of a measurement. */
public enum Outcome {
    FUSED,
    /** Too far from what was expected. */
    GATED,
    /** It fits more than one place, or a whole stretch equally well. */
    AMBIGUOUS,
    OFF_MAP,
    LATE,
    INVALID,
    /** A repeat, a sensor that the profile does not use, or a reading that could add nothing. */
    UNUSED;

    public static final Codec<Outcome> CODEC = Codec.ofEnum(Outcome.class);

    private final String label = Text.label(this);

    /** As it is spelled in files, topics and metrics. */
    public String label() {
        return label;
    }
}
