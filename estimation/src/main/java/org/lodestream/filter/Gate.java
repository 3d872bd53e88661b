package org.lodestream.filter;

import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;

/** A chi-square test that lets through a stated share of sound measurements. */
public final class Gate {
    private static final int MAX_ROWS = 6;

    private final double[] limits;

    public Gate(double probability) {
        limits = IntStream.rangeClosed(1, MAX_ROWS)
                .mapToDouble(rows -> new ChiSquaredDistribution(rows).inverseCumulativeProbability(probability))
                .toArray();
    }

    /** NaN never passes. */
    public boolean passes(double nis, int rows) {
        return nis <= limits[rows - 1];
    }

    double ratio(double nis, int rows) {
        return nis / limits[rows - 1];
    }
}
