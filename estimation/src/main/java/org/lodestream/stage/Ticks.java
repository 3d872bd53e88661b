package org.lodestream.stage;

import java.util.ArrayList;
import java.util.List;

/** The ticks of one robot that some batches released, in time order. */
public final class Ticks {
    /** What the job's first stage tells the others of a robot that sends nothing. */
    public enum Silence {
        NONE,
        SILENT,
        EXPIRED
    }

    private final String robotId;
    private final Silence silence;
    private final List<Tick> ticks = new ArrayList<>();

    @SuppressWarnings("unused") // Avro restores stored ticks through it.
    private Ticks() {
        this("");
    }

    public Ticks(String robotId) {
        this(robotId, Silence.NONE);
    }

    public Ticks(String robotId, Silence silence) {
        this.robotId = robotId;
        this.silence = silence;
    }

    public Silence silence() {
        return silence;
    }

    public String robotId() {
        return robotId;
    }

    public List<Tick> list() {
        return ticks;
    }
}
