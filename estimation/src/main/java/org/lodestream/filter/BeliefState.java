package org.lodestream.filter;

import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.reflect.AvroDefault;
import org.jspecify.annotations.Nullable;

/** The filter, and the record of why it should be believed. */
public final class BeliefState {
    FilterState filter = new FilterState();
    double travelM;

    /** How many times the robot has been put somewhere afresh. Until the first, its pose means nothing. */
    int placements;

    /** For each source that agrees with the pose, the travel at which it last said so. */
    Map<String, Double> agreedAtM = new TreeMap<>();

    /** Robot time, summed over the ticks, and its value at each of those agreements. */
    double clockS;

    Map<String, Double> agreedAtS = new TreeMap<>();

    /** How far the map that the pose rests on may itself be off here. No driving on that map shrinks it, so it is kept out of the filter. */
    @AvroDefault("0")
    double mapSigmaM;

    /** A known position of a robot whose heading is not known yet. */
    @Nullable
    Anchor anchor;

    /** The newest such position, which poses report meanwhile. */
    @Nullable
    Anchor lastSeen;

    /** What turns the open-loop heading into the one that a compass last showed. */
    @Nullable
    Double headingOffsetRad;

    public FilterState filterState() {
        return filter;
    }
}
