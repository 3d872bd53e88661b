package org.lodestream.tune;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lodestream.inspect.Setting;
import org.lodestream.records.InputException;
import org.lodestream.site.Inventory;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.site.SiteText;
import org.lodestream.survey.DriveLog;
import org.lodestream.tune.Tuning.Verdict;
import org.lodestream.wheeled.PlanarModel;

/** Searches one value at a time for the site file under which the logs are likeliest. A value moves only on clear evidence. */
public final class Tuner {
    private static final int ROUNDS = 6;
    private static final int MOUNTING_ROUND = 3;
    private static final int MAX_DOUBLINGS = 4;

    /** The gains in log likelihood that first move a value, and that move it further. */
    private static final double CLEAR_GAIN = 2.5;

    private static final double FURTHER_GAIN = 0.5;
    private static final double FURTHER_OFFSET_GAIN = 0.1;

    /** Only more noise may rest on one stretch of a drive. Any other gain must be this many standard errors. */
    private static final double CONSISTENT = 2;

    @SuppressWarnings("ArrayRecordComponent")
    private record Attempt(Map<Knob, Double> values, List<Rehearsal> rehearsals, double[] scores) {}

    private final SiteText original;
    private final Inventory inventory;
    private final Workload workload;
    private final List<Knob> knobs;
    private final List<Lesson> lessons;
    private final List<BadSpells> spells;
    private final Map<Knob, Map<Knob, Double>> ties = new HashMap<>();
    private final Set<Knob> taught = new HashSet<>();
    private final Map<Knob, Verdict> verdicts = new HashMap<>();
    private final Map<Knob, Double> floors = new HashMap<>();
    private final Map<Knob, Double> strides = new HashMap<>();
    private final List<Rehearsal> first;
    private Likelihood likelihood;
    private Attempt best;

    private Tuner(SiteText original, List<DriveLog> drives) {
        this.original = original;
        inventory = original.inventory();
        Site site = withoutPoses(original);
        workload = new Workload(site, drives);
        first = workload.rehearse(site);
        List<Knobs> byProfile = workload.knobs(site, first);
        spells = byProfile.stream().flatMap(each -> each.spells.stream()).toList();
        byProfile.forEach(each -> ties.putAll(each.ties));
        lessons = byProfile.stream().flatMap(each -> each.lessons.stream()).toList();
        knobs = byProfile.stream()
                .flatMap(each -> each.knobs.stream())
                .distinct()
                .filter(knob -> original.overrides().stream().noneMatch(set -> isSetBy(knob, set)))
                .toList();
        InputException.require(
                !knobs.isEmpty(),
                "nothing in the logs can be tuned: a robot must be placed, and then corrected by an aid such as a magnetic map, GNSS or markers; see what localize says of them");
        likelihood = new Likelihood(first);
        best = new Attempt(Map.of(), first, likelihood.of(first));
    }

    /** The progress is a description and a share from 0 to 1. */
    public static Tuning tune(
            SiteText site, List<DriveLog> drives, java.util.function.ObjDoubleConsumer<String> progress) {
        Tuner tuner = new Tuner(site, drives);
        for (int round = 0; round < ROUNDS; round++) {
            Map<Knob, Double> before = tuner.best.values;
            for (int i = 0; i < tuner.knobs.size(); i++) {
                progress.accept("Round " + (round + 1) + " of at most " + ROUNDS, (double) i / tuner.knobs.size());
                tuner.improve(tuner.knobs.get(i), round);
            }
            tuner.learn();
            if (round == 0) {
                tuner.spells.forEach(tuner::allowFor);
            }
            tuner.likelihood = new Likelihood(tuner.best.rehearsals);
            tuner.best =
                    new Attempt(tuner.best.values, tuner.best.rehearsals, tuner.likelihood.of(tuner.best.rehearsals));
            if (before.equals(tuner.best.values)) {
                round = round < MOUNTING_ROUND ? MOUNTING_ROUND - 1 : ROUNDS;
            }
        }
        progress.accept("Checking on the held-out readings", 1);
        return tuner.checked();
    }

    private static boolean isSetBy(Knob knob, String override) {
        return (String.join(".", knob.key()) + ".")
                .toLowerCase(Locale.ROOT)
                .startsWith(override.replaceFirst("(?s)=.*", ".").toLowerCase(Locale.ROOT));
    }

    /** A lesson is kept unless it makes the readings clearly less likely. */
    private void learn() {
        for (Lesson lesson : lessons) {
            Map<Knob, Double> values = new HashMap<>(best.values);
            Map<Knob, Double> fresh = lesson.taughtBy(best.rehearsals, knob -> value(best.values, knob));
            fresh.keySet().removeIf(knob -> !knobs.contains(knob) || !canShow(knob));
            fresh.forEach((knob, value) -> values.put(knob, knob.rounded(value, quantity(knob))));
            Attempt attempt = values.equals(best.values) ? best : attempt(values);
            if (gain(attempt).fitted() > -Math.max(CLEAR_GAIN, gain(attempt).error())) {
                best = attempt;
                taught.addAll(fresh.keySet());
            }
        }
    }

    /** What is raised stays raised. */
    private void allowFor(BadSpells kind) {
        double factor = kind.factor(best.rehearsals);
        if (factor > 1 && knobs.containsAll(kind.blamed())) {
            Map<Knob, Double> values = new HashMap<>(best.values);
            // Any of the drive's levels may have taken the blame so far, and they are searched again.
            values.keySet()
                    .removeIf(knob -> knob.isLevel()
                            && knob.key().size() > 2
                            && knob.key().subList(1, 3).equals(List.of(kind.profileName(), "drive")));
            kind.blamed()
                    .forEach(knob -> floors.put(knob, knob.rounded(factor * value(best.values, knob), quantity(knob))));
            values.putAll(floors);
            best = attempt(values);
        }
    }

    /** On a straight road, noise would pass for evidence of how a robot turns. */
    private boolean canShow(Knob knob) {
        return knob.need() != Knob.Need.TURNS
                || first.stream()
                                .filter(each ->
                                        each.profileName.equals(knob.key().get(1)))
                                .mapToDouble(each -> each.turnedRad)
                                .sum()
                        > 2 * Math.PI;
    }

    private void improve(Knob knob, int round) {
        boolean moved = best.values.containsKey(knob);
        // Some rounds only refine what has moved.
        if (knob.kind() == Knob.Kind.LEARNED
                || !canShow(knob)
                || (knob.kind() == Knob.Kind.MOUNTING && round < MOUNTING_ROUND)
                || (!moved && (round == MOUNTING_ROUND - 1 || round > MOUNTING_ROUND))) {
            return;
        }
        double needed = !moved ? CLEAR_GAIN : knob.isLevel() ? FURTHER_GAIN : FURTHER_OFFSET_GAIN;
        double stride = strides.getOrDefault(knob, 1.0);
        List<Attempt> sides = Stream.of(-stride, stride)
                .parallel()
                .map(steps -> moved(knob, steps))
                .toList();
        double below = gain(sides.get(0)).fitted();
        double above = gain(sides.get(1)).fitted();
        double steps = above > below ? stride : -stride;
        Attempt found = sides.get(above > below ? 1 : 0);
        double curvature = below + above;
        double vertex = curvature < 0 ? stride * (below - above) / (2 * curvature) : Double.POSITIVE_INFINITY;
        if (Math.abs(vertex) < stride) {
            if (-curvature * Math.pow(vertex / stride, 2) / 2 > needed) {
                Attempt between = moved(knob, vertex);
                found = gain(between).fitted() > gain(found).fitted() ? between : found;
            }
            strides.put(knob, curvature < -(moved ? 2 : 8) * CLEAR_GAIN ? stride / 2 : stride);
        } else {
            for (int i = 0; i < MAX_DOUBLINGS && gain(found).fitted() > 0.1; i++) {
                steps *= 2;
                Attempt further = moved(knob, steps);
                if (gain(further).fitted() < gain(found).fitted() + FURTHER_GAIN) {
                    break;
                }
                found = further;
            }
        }
        Gain gain = gain(found);
        boolean looser = knob.isLevel() && value(found.values, knob) > value(best.values, knob);
        if (gain.fitted() > needed
                && (looser || gain.fitted() > (moved ? 0 : knob.isLevel() ? 1 : CONSISTENT) * gain.error())) {
            best = found;
        }
        // Only a value that is worse on both sides has been pinned down.
        verdicts.put(
                knob, Math.max(below, above) < 0 && curvature < -CLEAR_GAIN ? Verdict.AGREES : Verdict.UNDETERMINED);
    }

    /** Takes back each change that the held-out readings speak against, and all of them if those are no likelier. */
    private Tuning checked() {
        for (Knob knob : knobs) {
            if (best.values.containsKey(knob) && !floors.containsKey(knob)) {
                Map<Knob, Double> without = new HashMap<>(best.values);
                without.remove(knob);
                Attempt undone = attempt(without);
                Gain gain = gain(undone);
                boolean idle = !taught.contains(knob) && gain.fitted() > -FURTHER_GAIN;
                if (idle || gain.heldOut() > Math.max(CLEAR_GAIN, CONSISTENT * gain.heldOutError())) {
                    verdicts.put(knob, idle ? Verdict.UNDETERMINED : Verdict.FAILED_CHECK);
                    best = undone;
                }
            }
        }
        double heldOutGain = Gain.of(best.scores, likelihood.of(first)).heldOut();
        if (heldOutGain < -CLEAR_GAIN) {
            best.values.keySet().forEach(knob -> verdicts.put(knob, Verdict.FAILED_CHECK));
            best = attempt(Map.of());
        }
        List<Tuning.Value> values = knobs.stream()
                .map(knob -> new Tuning.Value(
                        knob,
                        String.join(".", knob.key())
                                + (quantity(knob).values().size() > 1 ? "[" + knob.index() + "]" : ""),
                        value(Map.of(), knob),
                        value(best.values, knob),
                        best.values.containsKey(knob)
                                ? Verdict.CHANGED
                                : verdicts.getOrDefault(knob, Verdict.UNDETERMINED)))
                .toList();
        return new Tuning(
                text(best.values),
                values,
                Tuning.Fit.of(first),
                Tuning.Fit.of(best.rehearsals),
                workload.share,
                heldOutGain);
    }

    /** An allowance may matter only at the start of a drive, so there every block counts in full. */
    private Gain gain(Attempt attempt) {
        return knobs.stream()
                        .anyMatch(knob -> knob.kind() == Knob.Kind.ALLOWANCE
                                && !Objects.equals(attempt.values.get(knob), best.values.get(knob)))
                ? Gain.of(attempt.scores, best.scores)
                : Gain.clipped(attempt.scores, best.scores);
    }

    private Attempt moved(Knob knob, double steps) {
        double now = value(best.values, knob);
        double value = knob.rounded(knob.moved(now, steps), quantity(knob));
        if (value == now
                || value < floors.getOrDefault(knob, Double.NEGATIVE_INFINITY)
                || (value - now) * steps < 0
                || (knob.kind() == Knob.Kind.ALLOWANCE && value < Math.min(now, value(Map.of(), knob)))) {
            return best;
        }
        Map<Knob, Double> values = new HashMap<>(best.values);
        values.put(knob, value);
        ties.getOrDefault(knob, Map.of()).forEach((tied, power) -> {
            double next = tied.rounded(value(best.values, tied) * Math.pow(value / now, power), quantity(tied));
            if (knobs.contains(tied)
                    && next >= floors.getOrDefault(tied, tied.least())
                    && (tied.kind() == Knob.Kind.LEVEL || next >= value(Map.of(), tied))) {
                values.put(tied, next);
            }
        });
        return attempt(values);
    }

    private Attempt attempt(Map<Knob, Double> values) {
        List<Rehearsal> rehearsals = workload.rehearse(withoutPoses(text(values)));
        return new Attempt(values, rehearsals, likelihood.of(rehearsals));
    }

    /** No one reads a rehearsal's poses, and making them is much of its cost. */
    private static Site withoutPoses(SiteText text) {
        return new SiteText(
                        text.yaml(),
                        text.file(),
                        Stream.concat(text.overrides().stream(), Stream.of("output.rate_hz=0.001"))
                                .toList())
                .site();
    }

    private SiteText text(Map<Knob, Double> values) {
        SiteText text = original;
        for (Knob knob : knobs) {
            if (values.containsKey(knob)) {
                List<Double> numbers = new ArrayList<>(
                        quantity(knob).values().isEmpty()
                                ? List.of(0.0)
                                : quantity(knob).values());
                values.forEach((other, value) -> {
                    if (other.key().equals(knob.key())) {
                        numbers.set(other.index(), value);
                    }
                });
                String listed = numbers.stream().map(Setting::number).collect(Collectors.joining(", "));
                text = text.with(knob.key(), numbers.size() == 1 ? listed : "[" + listed + "]");
            }
        }
        return text;
    }

    private double value(Map<Knob, Double> values, Knob knob) {
        if (values.containsKey(knob)) {
            return values.get(knob);
        }
        List<Double> stated = quantity(knob).values();
        return stated.isEmpty() ? derivedTurnNoise(values, knob.key().get(1)) : stated.get(knob.index());
    }

    /** The one value whose default follows from others. */
    private double derivedTurnNoise(Map<Knob, Double> values, String profileName) {
        Profile profile = text(values).site().profiles().stream()
                .filter(each -> each.name().equals(profileName))
                .findFirst()
                .orElseThrow();
        return new PlanarModel(profile).turnNoiseRadPerSqrtM();
    }

    private Inventory.Quantity quantity(Knob knob) {

        return Objects.requireNonNull(inventory.quantities().get(knob.key()));
    }
}
