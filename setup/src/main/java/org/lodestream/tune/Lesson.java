package org.lodestream.tune;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Audit.Guess;
import org.lodestream.filter.Audit.Learned;

/**
 * A calibration that the filter learns afresh on every drive. What the drives agree on becomes the stated value, and how they
 * differ becomes its sigma.
 *
 * @param centre the knob of the stated value, if there is one
 * @param spread the knob of its sigma, if that may be narrowed
 */
record Lesson(
        Learned learned,
        String profileName,
        @Nullable Knob centre,
        @Nullable Knob spread) {
    private static final double SIGNIFICANT = 2.5;

    /** A sigma is narrowed only to under this share of what it was. */
    private static final double WORTHWHILE = 0.7;

    /** New values for some of its knobs, given what they are now. */
    Map<Knob, Double> taughtBy(List<Rehearsal> rehearsals, java.util.function.ToDoubleFunction<Knob> now) {
        List<Guess> drives = rehearsals.stream()
                .filter(each -> each.profileName.equals(profileName))
                .map(this::guess)
                .filter(Objects::nonNull)
                .toList();
        int n = drives.size();
        double mean = drives.stream().mapToDouble(Guess::value).average().orElse(0);
        double doubt = drives.stream().mapToDouble(Guess::variance).average().orElse(0);
        double between = drives.stream()
                        .mapToDouble(each -> Math.pow(each.value() - mean, 2))
                        .sum()
                / Math.max(1, n - 1);
        // One drive cannot show what is true of the next, so it must also be far from what was stated.
        boolean shifts = centre != null
                && Math.abs(mean) > SIGNIFICANT * Math.sqrt(Math.max(between, doubt) / n)
                && Math.abs(shifted(1, mean) - 1) > (n > 1 ? 0.1 : 1) * centre.step();
        Map<Knob, Double> values = new HashMap<>();
        if (shifts && centre != null) {
            values.put(centre, shifted(now.applyAsDouble(centre), mean));
        }
        if (spread != null && n > 1) {
            // A few drives may happen to agree, and the margin is wider for fewer.
            double sigma = (1 + 1.0 / n) * inUnits(Math.sqrt(Math.max(between + (shifts ? 0 : mean * mean), doubt)));
            if (sigma < WORTHWHILE * now.applyAsDouble(spread)) {
                values.put(spread, Math.max(sigma, spread.least()));
            }
        }
        return values;
    }

    /** A state that wanders has the mean of its lessons, and their scatter counts as doubt. */
    private @Nullable Guess guess(Rehearsal rehearsal) {
        List<Guess> guesses = rehearsal.lessons.stream()
                .map(lesson -> lesson.get(learned))
                .filter(Objects::nonNull)
                .toList();
        double mean = guesses.stream().mapToDouble(Guess::value).average().orElse(0);
        return guesses.isEmpty()
                ? null
                : new Guess(
                        mean,
                        guesses.stream()
                                .mapToDouble(each -> Math.pow(each.value() - mean, 2) + each.variance())
                                .average()
                                .orElseThrow());
    }

    private double shifted(double stated, double error) {
        return switch (learned) {
            case DISTANCE_SCALE, GYRO_SCALE, RANGE_SCALE -> stated * (1 + error);
            case COMPASS_BIAS -> stated - inUnits(error);
            default -> stated + inUnits(error);
        };
    }

    private double inUnits(double state) {
        return learned == Learned.COMPASS_BIAS || learned == Learned.INCLINOMETER_BIAS ? Math.toDegrees(state) : state;
    }
}
