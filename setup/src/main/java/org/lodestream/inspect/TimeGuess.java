package org.lodestream.inspect;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.layout.ColumnRule;
import org.lodestream.records.InputException;
import org.lodestream.records.Times;

/** Chooses a log's column of time, and tells a clock face from a count. */
final class TimeGuess {
    private static final List<Integer> CLOCK_FACES = List.of(1, 100, 1000);

    private TimeGuess() {}

    /** A count is preferred to a clock face, a fine one to a coarse one, and a date, by which logs are merged, to time since the start. */
    static @Nullable ColumnRule best(List<ColumnRule> candidates, Map<String, ColumnSample> samples) {
        Function<ColumnRule, ColumnSample> sample = rule -> requireNonNull(samples.get(rule.from()));
        long finest = candidates.stream()
                .mapToLong(rule -> sample.apply(rule).distinct())
                .max()
                .orElse(0);
        return candidates.stream()
                .map(rule -> withClockFace(rule, sample.apply(rule)))
                .filter(rule -> rule.clockFace() > 0 || isTime(sample.apply(rule)))
                .min(Comparator.comparing(
                                (ColumnRule rule) -> sample.apply(rule).distinct() < 0.9 * finest)
                        .thenComparing(rule -> rule.clockFace() > 0)
                        .thenComparing(rule -> sample.apply(rule).medianSize() < 9e8))
                .orElse(null);
    }

    /** Digits that could be a time of day are one if the count leaps wherever a minute ends, and they reach the end of one. */
    static ColumnRule withClockFace(ColumnRule rule, ColumnSample sample) {
        for (int unitsPerS : CLOCK_FACES) {
            double[] timesS = sample.texts().stream()
                    .mapToDouble(text -> Times.clockFaceS(text, unitsPerS))
                    .toArray();
            if (DoubleStream.of(timesS).filter(Double::isNaN).count() <= timesS.length / 100
                    && (!sample.isNumeric() || leapsAtMinutes(timesS, sample.numbers(), unitsPerS))) {
                return new ColumnRule(rule.column(), rule.from(), 1, 0, unitsPerS);
            }
        }
        return rule;
    }

    private static boolean leapsAtMinutes(double[] timesS, double[] counts, int unitsPerS) {
        int[] ends = IntStream.range(1, timesS.length)
                .filter(i -> Math.abs(Math.floor(timesS[i] / 60) - Math.floor(timesS[i - 1] / 60)) > 0)
                .toArray();
        double usualS = Series.quantile(
                IntStream.range(1, timesS.length)
                        .mapToDouble(i -> timesS[i] - timesS[i - 1])
                        .filter(step -> step > 0),
                0.9);
        return ends.length > 0
                && counts.length == timesS.length
                && usualS < 15
                && IntStream.of(ends)
                                .filter(i -> Math.abs(counts[i] - counts[i - 1]) > 39.0 * unitsPerS
                                        && Math.floorMod(Math.round(1e3 * (timesS[i] - timesS[i - 1])), 86_400_000)
                                                <= 3e3 * usualS)
                                .count()
                        > ends.length / 2;
    }

    private static boolean isTime(ColumnSample sample) {
        try {
            // The nanoseconds of a stamp in two columns start again every second.
            return sample.isNumeric()
                    ? !sample.oftenWraps()
                    : Times.parseIso(sample.texts().get(0)) != 0;
        } catch (InputException notADate) {
            return false;
        }
    }
}
