package org.lodestream.records;

import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** A pose's estimates in one array, since a map of boxed numbers would be most of what a pose allocates. It holds no NaN. */
public final class Estimates extends AbstractMap<Estimate, Double> implements Stored {
    private static final Estimate[] ALL = Estimate.values();

    /** NaN where there is none. */
    private final double[] values;

    public Estimates() {
        values = new double[ALL.length];
        clear();
    }

    public Estimates(Estimates other) {
        values = other.values.clone();
    }

    /** The same map if it is of this class, and otherwise a copy. */
    public static Estimates of(Map<Estimate, Double> map) {
        if (map instanceof Estimates estimates) {
            return estimates;
        }
        Estimates copy = new Estimates();
        map.forEach(copy::set);
        return copy;
    }

    @SuppressWarnings("EnumOrdinal") // Only an index into the array.
    public void set(Estimate estimate, double value) {
        values[estimate.ordinal()] = value;
    }

    /** NaN if there is none. */
    @SuppressWarnings("EnumOrdinal")
    public double value(Estimate estimate) {
        return values[estimate.ordinal()];
    }

    @Override
    public @Nullable Double get(@Nullable Object key) {
        return key instanceof Estimate estimate && !Double.isNaN(value(estimate)) ? value(estimate) : null;
    }

    @Override
    public void clear() {
        Arrays.fill(values, Double.NaN);
    }

    @Override
    public Set<Entry<Estimate, Double>> entrySet() {
        Set<Entry<Estimate, Double>> entries = new LinkedHashSet<>();
        for (Estimate estimate : ALL) {
            if (!Double.isNaN(value(estimate))) {
                entries.add(Map.entry(estimate, value(estimate)));
            }
        }
        return Collections.unmodifiableSet(entries);
    }

    @Override
    public void transfer(StateIo io) {
        double[] stored = io.field(values);
        System.arraycopy(stored, 0, values, 0, stored.length);
    }
}
