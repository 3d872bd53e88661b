package org.lodestream.stage;

import java.util.ArrayList;
import java.util.List;

/** The ticks of one robot that one batch released, in time order. */
public final class Ticks {
    private final String robotId;
    private final List<Tick> ticks = new ArrayList<>();

    @SuppressWarnings("unused") // Avro restores stored ticks through it.
    private Ticks() {
        this("");
    }

    public Ticks(String robotId) {
        this.robotId = robotId;
    }

    public String robotId() {
        return robotId;
    }

    public List<Tick> list() {
        return ticks;
    }
}
