package org.lodestream.filter;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.avro.reflect.AvroDefault;
import org.jspecify.annotations.Nullable;

/** The filter, and how the robot came to be placed. */
public final class BeliefState {
    FilterState filter = new FilterState();
    double travelM;

    /** How many times the robot has been put somewhere afresh. Until the first, its pose means nothing. */
    int placements;

    /** Empty on a site with no levels, and while it is not known. */
    @AvroDefault("\"\"")
    String level = "";

    /** Robot time, summed over the ticks. */
    double clockS;

    /** Where the first release kept the travel and the time at which each source last agreed. The arbiter takes them over. */
    private final Map<String, Double> agreedAtM = new TreeMap<>();

    private final Map<String, Double> agreedAtS = new TreeMap<>();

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

    public record Agreement(double travelM, double clockS) {}

    public void takeAgreements(BiConsumer<String, Agreement> taker) {
        agreedAtM.forEach(
                (source, atM) -> taker.accept(source, new Agreement(atM, agreedAtS.getOrDefault(source, 0.0))));
        agreedAtM.clear();
        agreedAtS.clear();
    }

    public FilterState filterState() {
        return filter;
    }
}
