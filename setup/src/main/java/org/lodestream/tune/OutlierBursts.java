package org.lodestream.tune;

import java.util.List;
import org.lodestream.filter.tuning.Parameters;

/**
 * Real sensors have bursts of errors far beyond their usual noise: a receiver near buildings, or wheels that hit something. The
 * likeliest noise is that of the quiet times, and under it the filter would be sure and wrong in a burst.
 */
record OutlierBursts(Parameters.Bursts declared) {
    private static final double SHARE = 0.02;
    private static final int MIN_READINGS = 100;
    private static final double CLEAR = 1.25;
    private static final double MOST = 3;

    /** By how much the levels must grow to cover all but a few of them. */
    double factor(List<FilterRun> runs) {
        double[] pairs = runs.stream()
                .filter(each -> each.profileName.equals(declared.profileName()))
                .flatMap(each -> each.innovations.stream())
                .filter(each -> each.series().channel().equals(declared.channel())
                        && each.series().outage() > 0)
                .mapToDouble(each -> Math.min(each.nis(), each.nisBefore()))
                .sorted()
                .toArray();
        if (pairs.length < MIN_READINGS) {
            return declared.least();
        }
        // The lesser of two sound NIS of two rows exceeds x with a chance of exp(-x).
        double tail = pairs[(int) ((1 - SHARE) * pairs.length)] / -Math.log(SHARE);
        double factor = Math.sqrt(tail / Math.min(1, pairs[pairs.length / 2] / Math.log(2)));
        return Math.max(declared.least(), Math.sqrt(tail) >= CLEAR ? Math.min(MOST, factor) : 1);
    }
}
