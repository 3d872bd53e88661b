package org.lodestream.stage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Everything about one robot at one instant. Each stage reads it, adds to it and passes it on. */
public final class Tick implements Stored {
    private long timeUs;
    private final List<Sample> samples = new ArrayList<>(4);
    private int segment;

    private int restarts;

    private Increment increment = Increment.NONE;
    private @Nullable Match match;
    private @Nullable Outcome matchOutcome;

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

    @Override
    public void transfer(StateIo io) {
        timeUs = io.field(timeUs);
        io.list(samples, Sample.CODEC);
        segment = io.field(segment);
        restarts = io.field(restarts);
        increment = Objects.requireNonNullElse(
                io.optional(increment == Increment.NONE ? null : increment, Codec.of(Increment::new)), Increment.NONE);
        match = io.optional(match, Codec.of(Match::new));
        matchOutcome = io.optional(matchOutcome, Outcome.CODEC);
    }
}
