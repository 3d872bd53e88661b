package org.lodestream.stage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.avro.reflect.AvroDefault;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;

/** Everything about one robot at one instant. Each stage reads it, adds to it and passes it on. */
public final class Tick {
    private final long timeUs;
    private final List<Sample> samples = new ArrayList<>(4);
    private int segment;

    @AvroDefault("0")
    private int restarts;

    private Increment increment = Increment.NONE;
    private @Nullable Match match;
    private transient @Nullable Outcome matchOutcome;

    @SuppressWarnings("unused") // Avro restores stored ticks through it.
    private Tick() {
        this(0);
    }

    public Tick(long timeUs) {
        this.timeUs = timeUs;
    }

    public long timeUs() {
        return timeUs;
    }

    /** In their fixed order. */
    public List<Sample> samples() {
        return samples;
    }

    /** Returns false for an exact repeat, which is not added. */
    public boolean add(Sample sample) {
        int at = Collections.binarySearch(samples, sample);
        if (at < 0) {
            samples.add(-at - 1, sample);
        }
        return at < 0;
    }

    public @Nullable Sample sample(Sensor sensor) {
        for (Sample sample : samples) {
            if (sample.sensor() == sensor) {
                return sample;
            }
        }
        return null;
    }

    /** Time is continuous within a segment, and means nothing across two. */
    public int segment() {
        return segment;
    }

    /** Counts the segments that began with a new boot, or with a clock that went back. */
    public int restarts() {
        return restarts;
    }

    public void setRestarts(int restarts) {
        this.restarts = restarts;
    }

    public void setSegment(int segment) {
        this.segment = segment;
    }

    /** The motion since the previous tick. */
    public Increment increment() {
        return increment;
    }

    public void setIncrement(Increment increment) {
        this.increment = increment;
    }

    /** Where the magnetic window puts the robot at this instant, if it has just found out. */
    public @Nullable Match match() {
        return match;
    }

    public void setMatch(Match match) {
        this.match = match;
    }

    /** How the window's try at this instant went, if it made one. */
    public @Nullable Outcome matchOutcome() {
        return matchOutcome;
    }

    public void setMatchOutcome(Outcome outcome) {
        matchOutcome = outcome;
    }

    public void drop(Sensor sensor) {
        samples.removeIf(sample -> sample.sensor() == sensor);
    }
}
