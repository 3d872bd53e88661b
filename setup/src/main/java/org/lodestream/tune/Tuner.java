package org.lodestream.tune;

import static org.lodestream.tune.Objective.CLEAR_GAIN;
import static org.lodestream.tune.Objective.CONSISTENT;
import static org.lodestream.tune.Objective.FURTHER_GAIN;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.lodestream.filter.tuning.Parameter;
import org.lodestream.filter.tuning.Parameters;
import org.lodestream.site.SiteText;
import org.lodestream.survey.DriveLog;
import org.lodestream.tune.Objective.Attempt;
import org.lodestream.tune.Tuning.Verdict;

/** Searches one value at a time for the site file under which the logs are likeliest. A value moves only on clear evidence. */
public final class Tuner {
    private static final int ROUNDS = 6;
    private static final int MOUNTING_ROUND = 3;
    private static final int MAX_DOUBLINGS = 4;

    /** The gain that moves a value which is no noise level further, once it has moved. */
    private static final double FURTHER_OFFSET_GAIN = 0.1;

    private final Objective objective;
    private final List<Parameter> parameters;
    private final List<CalibrationEstimate> estimates;
    private final List<OutlierBursts> bursts;
    private final Map<Parameter, Map<Parameter, Double>> ties = new HashMap<>();
    private final Set<Parameter> estimated = new HashSet<>();
    private final Map<Parameter, Verdict> verdicts = new HashMap<>();
    private final Map<Parameter, Double> floors = new HashMap<>();
    private final Map<Parameter, Double> strides = new HashMap<>();

    private Attempt best;

    private Tuner(SiteText original, List<DriveLog> drives) {
        objective = new Objective(original, drives);
        List<Parameters> byProfile = objective.byProfile;
        bursts = byProfile.stream()
                .flatMap(each -> each.bursts.stream())
                .map(OutlierBursts::new)
                .toList();
        byProfile.forEach(each -> ties.putAll(each.ties));
        estimates = byProfile.stream()
                .flatMap(each -> each.learned.stream())
                .map(CalibrationEstimate::new)
                .toList();
        parameters = objective.parameters;
        best = objective.untuned();
    }

    /** The progress is a description and a share from 0 to 1. */
    public static Tuning tune(SiteText site, List<DriveLog> drives, ObjDoubleConsumer<String> progress) {
        Tuner tuner = new Tuner(site, drives);
        for (int round = 0; round < ROUNDS; round++) {
            Map<Parameter, Double> before = tuner.best.values();
            for (int i = 0; i < tuner.parameters.size(); i++) {
                progress.accept("Round " + (round + 1) + " of at most " + ROUNDS, (double) i / tuner.parameters.size());
                tuner.improve(tuner.parameters.get(i), round);
            }
            tuner.learn();
            if (round == 0) {
                tuner.bursts.forEach(tuner::allowFor);
            }
            tuner.best = tuner.objective.takeAsReference(tuner.best);
            if (before.equals(tuner.best.values())) {
                round = round < MOUNTING_ROUND ? MOUNTING_ROUND - 1 : ROUNDS;
            }
        }
        progress.accept("Checking on the held-out readings", 1);
        return new HeldOutCheck(tuner.objective, tuner.best, tuner.verdicts)
                .run(tuner.estimated, tuner.floors.keySet());
    }

    /** An estimate is kept unless it makes the readings clearly less likely. */
    private void learn() {
        for (CalibrationEstimate estimate : estimates) {
            Map<Parameter, Double> values = new HashMap<>(best.values());
            Map<Parameter, Double> fresh =
                    estimate.valuesFrom(best.runs(), parameter -> objective.value(best.values(), parameter));
            fresh.keySet().removeIf(parameter -> !parameters.contains(parameter) || !canShow(parameter));
            fresh.forEach((parameter, value) ->
                    values.put(parameter, parameter.rounded(value, objective.quantity(parameter))));
            Attempt attempt = values.equals(best.values()) ? best : objective.attempt(values);
            if (gain(attempt).fitted() > -Math.max(CLEAR_GAIN, gain(attempt).error())) {
                best = attempt;
                estimated.addAll(fresh.keySet());
            }
        }
    }

    /** What is raised stays raised. */
    private void allowFor(OutlierBursts kind) {
        double factor = kind.factor(best.runs());
        if (factor > 1 && parameters.containsAll(kind.declared().blamed())) {
            Map<Parameter, Double> values = new HashMap<>(best.values());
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
                            parameter,
                            parameter.rounded(
                                    factor * objective.value(best.values(), parameter),
                                    objective.quantity(parameter))));
            values.putAll(floors);
            best = objective.attempt(values);
        }
    }

    /** On a straight road, noise would pass for evidence of how a robot turns. */
    private boolean canShow(Parameter parameter) {
        return parameter.need() != Parameter.Need.TURNS
                || objective.workload.first.stream()
                                .filter(each ->
                                        each.profileName.equals(parameter.key().get(1)))
                                .mapToDouble(each -> each.turnedRad)
                                .sum()
                        > 2 * Math.PI;
    }

    private void improve(Parameter parameter, int round) {
        boolean moved = best.values().containsKey(parameter);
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
        boolean looser = parameter.isLevel()
                && objective.value(found.values(), parameter) > objective.value(best.values(), parameter);
        if (gain.fitted() > needed
                && (looser || gain.fitted() > (moved ? 0 : parameter.isLevel() ? 1 : CONSISTENT) * gain.error())) {
            best = found;
        }
        // Only a value that is worse on both sides has been pinned down.
        verdicts.put(
                parameter,
                Math.max(below, above) < 0 && curvature < -CLEAR_GAIN ? Verdict.AGREES : Verdict.UNDETERMINED);
    }

    private Attempt moved(Parameter parameter, double steps) {
        double now = objective.value(best.values(), parameter);
        double value = parameter.rounded(parameter.moved(now, steps), objective.quantity(parameter));
        if (value == now
                || value < floors.getOrDefault(parameter, Double.NEGATIVE_INFINITY)
                || (value - now) * steps < 0
                || (parameter.kind() == Parameter.Kind.ALLOWANCE
                        && value < Math.min(now, objective.value(Map.of(), parameter)))) {
            return best;
        }
        Map<Parameter, Double> values = new HashMap<>(best.values());
        values.put(parameter, value);
        ties.getOrDefault(parameter, Map.of()).forEach((tied, power) -> {
            double next = tied.rounded(
                    objective.value(best.values(), tied) * Math.pow(value / now, power), objective.quantity(tied));
            if (parameters.contains(tied)
                    && next >= floors.getOrDefault(tied, tied.least())
                    && (tied.kind() == Parameter.Kind.LEVEL || next >= objective.value(Map.of(), tied))) {
                values.put(tied, next);
            }
        });
        return objective.attempt(values);
    }

    private Gain gain(Attempt attempt) {
        return objective.gain(attempt, best);
    }
}
