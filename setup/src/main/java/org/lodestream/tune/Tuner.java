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
import org.lodestream.filter.tuning.Parameter;
import org.lodestream.filter.tuning.Parameters;
import org.lodestream.inspect.Setting;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.records.InputException;
import org.lodestream.site.Inventory;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.site.SiteText;
import org.lodestream.survey.DriveLog;
import org.lodestream.tune.Tuning.Verdict;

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
    private record Attempt(Map<Parameter, Double> values, List<FilterRun> runs, double[] scores) {}

    private final SiteText original;
    private final Inventory inventory;
    private final Workload workload;
    private final List<Parameter> parameters;
    private final List<CalibrationEstimate> estimates;
    private final List<OutlierBursts> bursts;
    private final Map<Parameter, Map<Parameter, Double>> ties = new HashMap<>();
    private final Set<Parameter> estimated = new HashSet<>();
    private final Map<Parameter, Verdict> verdicts = new HashMap<>();
    private final Map<Parameter, Double> floors = new HashMap<>();
    private final Map<Parameter, Double> strides = new HashMap<>();
    private final List<FilterRun> first;
    private Likelihood likelihood;
    private Attempt best;

    private Tuner(SiteText original, List<DriveLog> drives) {
        this.original = original;
        inventory = original.inventory();
        Site site = withoutPoses(original);
        workload = new Workload(site, drives);
        first = workload.first;
        List<Parameters> byProfile = workload.parameters(site);
        bursts = byProfile.stream()
                .flatMap(each -> each.bursts.stream())
                .map(OutlierBursts::new)
                .toList();
        byProfile.forEach(each -> ties.putAll(each.ties));
        estimates = byProfile.stream()
                .flatMap(each -> each.learned.stream())
                .map(CalibrationEstimate::new)
                .toList();
        parameters = byProfile.stream()
                .flatMap(each -> each.all.stream())
                .distinct()
                .filter(parameter -> original.overrides().stream().noneMatch(set -> isSetBy(parameter, set)))
                .toList();
        InputException.require(
                !parameters.isEmpty(),
                "nothing in the logs can be tuned: a robot must be placed, and then corrected by an aid such as a magnetic map, GNSS or markers; see what localize says of them");
        likelihood = new Likelihood(first);
        best = new Attempt(Map.of(), first, likelihood.of(first));
    }

    /** The progress is a description and a share from 0 to 1. */
    public static Tuning tune(
            SiteText site, List<DriveLog> drives, java.util.function.ObjDoubleConsumer<String> progress) {
        Tuner tuner = new Tuner(site, drives);
        for (int round = 0; round < ROUNDS; round++) {
            Map<Parameter, Double> before = tuner.best.values;
            for (int i = 0; i < tuner.parameters.size(); i++) {
                progress.accept("Round " + (round + 1) + " of at most " + ROUNDS, (double) i / tuner.parameters.size());
                tuner.improve(tuner.parameters.get(i), round);
            }
            tuner.learn();
            if (round == 0) {
                tuner.bursts.forEach(tuner::allowFor);
            }
            tuner.likelihood = new Likelihood(tuner.best.runs);
            tuner.best = new Attempt(tuner.best.values, tuner.best.runs, tuner.likelihood.of(tuner.best.runs));
            if (before.equals(tuner.best.values)) {
                round = round < MOUNTING_ROUND ? MOUNTING_ROUND - 1 : ROUNDS;
            }
        }
        progress.accept("Checking on the held-out readings", 1);
        return tuner.checked();
    }

    private static boolean isSetBy(Parameter parameter, String override) {
        return (String.join(".", parameter.key()) + ".")
                .toLowerCase(Locale.ROOT)
                .startsWith(override.replaceFirst("(?s)=.*", ".").toLowerCase(Locale.ROOT));
    }

    /** A estimate is kept unless it makes the readings clearly less likely. */
    private void learn() {
        for (CalibrationEstimate estimate : estimates) {
            Map<Parameter, Double> values = new HashMap<>(best.values);
            Map<Parameter, Double> fresh = estimate.valuesFrom(best.runs, parameter -> value(best.values, parameter));
            fresh.keySet().removeIf(parameter -> !parameters.contains(parameter) || !canShow(parameter));
            fresh.forEach((parameter, value) -> values.put(parameter, parameter.rounded(value, quantity(parameter))));
            Attempt attempt = values.equals(best.values) ? best : attempt(values);
            if (gain(attempt).fitted() > -Math.max(CLEAR_GAIN, gain(attempt).error())) {
                best = attempt;
                estimated.addAll(fresh.keySet());
            }
        }
    }

    /** What is raised stays raised. */
    private void allowFor(OutlierBursts kind) {
        double factor = kind.factor(best.runs);
        if (factor > 1 && parameters.containsAll(kind.declared().blamed())) {
            Map<Parameter, Double> values = new HashMap<>(best.values);
            // Any of the drive's levels may have taken the blame so far, and they are searched again.
            values.keySet()
                    .removeIf(parameter -> parameter.isLevel()
                            && parameter.key().size() > 2
                            && parameter
                                    .key()
                                    .subList(1, 3)
                                    .equals(List.of(kind.declared().profileName(), "drive")));
            kind.declared()
                    .blamed()
                    .forEach(parameter -> floors.put(
                            parameter, parameter.rounded(factor * value(best.values, parameter), quantity(parameter))));
            values.putAll(floors);
            best = attempt(values);
        }
    }

    /** On a straight road, noise would pass for evidence of how a robot turns. */
    private boolean canShow(Parameter parameter) {
        return parameter.need() != Parameter.Need.TURNS
                || first.stream()
                                .filter(each ->
                                        each.profileName.equals(parameter.key().get(1)))
                                .mapToDouble(each -> each.turnedRad)
                                .sum()
                        > 2 * Math.PI;
    }

    private void improve(Parameter parameter, int round) {
        boolean moved = best.values.containsKey(parameter);
        // Some rounds only refine what has moved.
        if (parameter.kind() == Parameter.Kind.LEARNED
                || parameter.kind() == Parameter.Kind.UNOBSERVABLE
                || !canShow(parameter)
                || (parameter.kind() == Parameter.Kind.MOUNTING && round < MOUNTING_ROUND)
                || (!moved && (round == MOUNTING_ROUND - 1 || round > MOUNTING_ROUND))) {
            return;
        }
        double needed = !moved ? CLEAR_GAIN : parameter.isLevel() ? FURTHER_GAIN : FURTHER_OFFSET_GAIN;
        double stride = strides.getOrDefault(parameter, 1.0);
        List<Attempt> sides = Stream.of(-stride, stride)
                .parallel()
                .map(steps -> moved(parameter, steps))
                .toList();
        double below = gain(sides.get(0)).fitted();
        double above = gain(sides.get(1)).fitted();
        double steps = above > below ? stride : -stride;
        Attempt found = sides.get(above > below ? 1 : 0);
        double curvature = below + above;
        double vertex = curvature < 0 ? stride * (below - above) / (2 * curvature) : Double.POSITIVE_INFINITY;
        if (Math.abs(vertex) < stride) {
            if (-curvature * Math.pow(vertex / stride, 2) / 2 > needed) {
                Attempt between = moved(parameter, vertex);
                found = gain(between).fitted() > gain(found).fitted() ? between : found;
            }
            strides.put(parameter, curvature < -(moved ? 2 : 8) * CLEAR_GAIN ? stride / 2 : stride);
        } else {
            for (int i = 0; i < MAX_DOUBLINGS && gain(found).fitted() > 0.1; i++) {
                steps *= 2;
                Attempt further = moved(parameter, steps);
                if (gain(further).fitted() < gain(found).fitted() + FURTHER_GAIN) {
                    break;
                }
                found = further;
            }
        }
        Gain gain = gain(found);
        boolean looser = parameter.isLevel() && value(found.values, parameter) > value(best.values, parameter);
        if (gain.fitted() > needed
                && (looser || gain.fitted() > (moved ? 0 : parameter.isLevel() ? 1 : CONSISTENT) * gain.error())) {
            best = found;
        }
        // Only a value that is worse on both sides has been pinned down.
        verdicts.put(
                parameter,
                Math.max(below, above) < 0 && curvature < -CLEAR_GAIN ? Verdict.AGREES : Verdict.UNDETERMINED);
    }

    /** Takes back each change that the held-out readings speak against, and all of them if those are no likelier. */
    private Tuning checked() {
        for (Parameter parameter : parameters) {
            if (best.values.containsKey(parameter) && !floors.containsKey(parameter)) {
                Map<Parameter, Double> without = new HashMap<>(best.values);
                without.remove(parameter);
                Attempt undone = attempt(without);
                Gain gain = gain(undone);
                boolean idle = !estimated.contains(parameter) && gain.fitted() > -FURTHER_GAIN;
                if (idle || gain.heldOut() > Math.max(CLEAR_GAIN, CONSISTENT * gain.heldOutError())) {
                    verdicts.put(parameter, idle ? Verdict.UNDETERMINED : Verdict.FAILED_CHECK);
                    best = undone;
                }
            }
        }
        double heldOutGain = Gain.of(best.scores, likelihood.of(first)).heldOut();
        if (heldOutGain < -CLEAR_GAIN) {
            best.values.keySet().forEach(parameter -> verdicts.put(parameter, Verdict.FAILED_CHECK));
            best = attempt(Map.of());
        }
        List<Tuning.Value> values = parameters.stream()
                .map(parameter -> new Tuning.Value(
                        parameter,
                        String.join(".", parameter.key())
                                + (quantity(parameter).values().size() > 1 ? "[" + parameter.index() + "]" : ""),
                        value(Map.of(), parameter),
                        value(best.values, parameter),
                        best.values.containsKey(parameter)
                                ? Verdict.CHANGED
                                : verdicts.getOrDefault(parameter, Verdict.UNDETERMINED)))
                .toList();
        return new Tuning(
                text(best.values), values, Tuning.Fit.of(first), Tuning.Fit.of(best.runs), workload.share, heldOutGain);
    }

    /** An allowance may matter only at the start of a drive, so there every block counts in full. */
    private Gain gain(Attempt attempt) {
        return parameters.stream()
                        .anyMatch(parameter -> parameter.kind() == Parameter.Kind.ALLOWANCE
                                && !Objects.equals(attempt.values.get(parameter), best.values.get(parameter)))
                ? Gain.of(attempt.scores, best.scores)
                : Gain.clipped(attempt.scores, best.scores);
    }

    private Attempt moved(Parameter parameter, double steps) {
        double now = value(best.values, parameter);
        double value = parameter.rounded(parameter.moved(now, steps), quantity(parameter));
        if (value == now
                || value < floors.getOrDefault(parameter, Double.NEGATIVE_INFINITY)
                || (value - now) * steps < 0
                || (parameter.kind() == Parameter.Kind.ALLOWANCE
                        && value < Math.min(now, value(Map.of(), parameter)))) {
            return best;
        }
        Map<Parameter, Double> values = new HashMap<>(best.values);
        values.put(parameter, value);
        ties.getOrDefault(parameter, Map.of()).forEach((tied, power) -> {
            double next = tied.rounded(value(best.values, tied) * Math.pow(value / now, power), quantity(tied));
            if (parameters.contains(tied)
                    && next >= floors.getOrDefault(tied, tied.least())
                    && (tied.kind() == Parameter.Kind.LEVEL || next >= value(Map.of(), tied))) {
                values.put(tied, next);
            }
        });
        return attempt(values);
    }

    private Attempt attempt(Map<Parameter, Double> values) {
        List<FilterRun> runs = workload.run(withoutPoses(text(values)));
        return new Attempt(values, runs, likelihood.of(runs));
    }

    /** No one reads a run's poses, and making them is much of its cost. */
    private static Site withoutPoses(SiteText text) {
        return new SiteText(
                        text.yaml(),
                        text.file(),
                        Stream.concat(text.overrides().stream(), Stream.of("output.rate_hz=0.001"))
                                .toList())
                .site();
    }

    private SiteText text(Map<Parameter, Double> values) {
        SiteText text = original;
        for (Parameter parameter : parameters) {
            if (values.containsKey(parameter)) {
                List<Double> numbers = new ArrayList<>(
                        quantity(parameter).values().isEmpty()
                                ? List.of(0.0)
                                : quantity(parameter).values());
                values.forEach((other, value) -> {
                    if (other.key().equals(parameter.key())) {
                        numbers.set(other.index(), value);
                    }
                });
                String listed = numbers.stream().map(Setting::number).collect(Collectors.joining(", "));
                text = text.with(parameter.key(), numbers.size() == 1 ? listed : "[" + listed + "]");
            }
        }
        return text;
    }

    private double value(Map<Parameter, Double> values, Parameter parameter) {
        if (values.containsKey(parameter)) {
            return values.get(parameter);
        }
        List<Double> stated = quantity(parameter).values();
        return stated.isEmpty() ? derivedTurnNoise(values, parameter.key().get(1)) : stated.get(parameter.index());
    }

    /** The one value whose default follows from others. */
    private double derivedTurnNoise(Map<Parameter, Double> values, String profileName) {
        Profile profile = text(values).site().profiles().stream()
                .filter(each -> each.name().equals(profileName))
                .findFirst()
                .orElseThrow();
        return new PlanarModel(profile).turnNoiseRadPerSqrtM();
    }

    private Inventory.Quantity quantity(Parameter parameter) {

        return Objects.requireNonNull(inventory.quantities().get(parameter.key()));
    }
}
