package org.lodestream.tune;

import static org.lodestream.tune.Objective.CLEAR_GAIN;
import static org.lodestream.tune.Objective.CONSISTENT;
import static org.lodestream.tune.Objective.FURTHER_GAIN;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.lodestream.filter.tuning.Parameter;
import org.lodestream.tune.Objective.Attempt;
import org.lodestream.tune.Tuning.Verdict;

/** Takes back each change that the held-out readings speak against, and all of them if those are no likelier. */
final class HeldOutCheck {
    private final Objective objective;
    private final Map<Parameter, Verdict> verdicts;
    private Attempt kept;

    /** The verdicts are those of the search that found the attempt. */
    HeldOutCheck(Objective objective, Attempt found, Map<Parameter, Verdict> verdicts) {
        this.objective = objective;
        this.verdicts = new HashMap<>(verdicts);
        kept = found;
    }

    /**
     * @param estimated what the filter learned, which need not make the readings likelier
     * @param floored what was raised for bursts of outliers, which is not checked one by one
     */
    Tuning run(Set<Parameter> estimated, Set<Parameter> floored) {
        for (Parameter parameter : objective.parameters) {
            if (kept.values().containsKey(parameter) && !floored.contains(parameter)) {
                check(parameter, estimated.contains(parameter));
            }
        }
        double heldOutGain =
                Gain.of(kept.scores(), objective.untuned().scores()).heldOut();
        if (heldOutGain < -CLEAR_GAIN) {
            kept.values().keySet().forEach(parameter -> verdicts.put(parameter, Verdict.FAILED_CHECK));
            kept = objective.untuned();
        }
        return new Tuning(
                objective.text(kept.values()),
                objective.parameters.stream().map(this::describe).toList(),
                Tuning.Fit.of(objective.workload.first),
                Tuning.Fit.of(kept.runs()),
                objective.workload.share,
                heldOutGain);
    }

    private void check(Parameter parameter, boolean estimated) {
        Map<Parameter, Double> without = new HashMap<>(kept.values());
        without.remove(parameter);
        Attempt undone = objective.attempt(without);
        Gain gain = objective.gain(undone, kept);
        boolean idle = !estimated && gain.fitted() > -FURTHER_GAIN;
        if (idle || gain.heldOut() > Math.max(CLEAR_GAIN, CONSISTENT * gain.heldOutError())) {
            verdicts.put(parameter, idle ? Verdict.UNDETERMINED : Verdict.FAILED_CHECK);
            kept = undone;
        }
    }

    private Tuning.Value describe(Parameter parameter) {
        return new Tuning.Value(
                parameter,
                String.join(".", parameter.key())
                        + (objective.quantity(parameter).values().size() > 1 ? "[" + parameter.index() + "]" : ""),
                objective.value(Map.of(), parameter),
                objective.value(kept.values(), parameter),
                kept.values().containsKey(parameter)
                        ? Verdict.CHANGED
                        : verdicts.getOrDefault(parameter, Verdict.UNDETERMINED));
    }
}
