package org.lodestream.tune;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How much better one site file scores than another. Every third block is held out of the search.
 *
 * @param error the standard error of the fitted gain, from how it varies between blocks
 */
record Gain(double fitted, double error, double heldOut, double heldOutError) {
    private static final double LEAST_CLIP = 1.5;
    private static final double CLIP_OVER_USUAL = 2;

    static Gain of(double[] after, double[] before) {
        return of(after, before, Double.POSITIVE_INFINITY);
    }

    /** A small change can tip the filter into a mishap or out of one. That says little of the value, so no block may outvote the rest. */
    static Gain clipped(double[] after, double[] before) {
        double[] sizes = DoubleStream.of(part(after, before, false, Double.POSITIVE_INFINITY))
                .map(Math::abs)
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        return of(
                after,
                before,
                sizes.length == 0 ? LEAST_CLIP : Math.max(LEAST_CLIP, CLIP_OVER_USUAL * sizes[sizes.length * 2 / 3]));
    }

    private static Gain of(double[] after, double[] before, double limit) {
        double[] fitted = part(after, before, false, limit);
        double[] heldOut = part(after, before, true, limit);
        return new Gain(
                DoubleStream.of(fitted).sum(),
                error(fitted),
                DoubleStream.of(heldOut).sum(),
                error(heldOut));
    }

    private static double[] part(double[] after, double[] before, boolean heldOut, double limit) {
        return IntStream.range(0, after.length)
                .filter(block -> (block % 3 == 2) == heldOut)
                .mapToDouble(block -> Math.max(-limit, Math.min(limit, after[block] - before[block])))
                .toArray();
    }

    private static double error(double[] gains) {
        double mean = DoubleStream.of(gains).average().orElse(0);
        return Math.sqrt(DoubleStream.of(gains)
                .map(gain -> (gain - mean) * (gain - mean))
                .sum());
    }
}
