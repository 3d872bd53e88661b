package org.lodestream.tune;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lodestream.filter.tuning.Parameter;
import org.lodestream.inspect.Setting;
import org.lodestream.records.Text;
import org.lodestream.tune.Tuning.Verdict;

/** Says what tuning changed, what it left alone, and why. */
final class TuningReport {
    private TuningReport() {}

    static List<String> lines(Tuning tuning) {
        List<String> lines = new ArrayList<>();
        List<Tuning.Value> changed = with(tuning, Verdict.CHANGED).toList();
        int width =
                changed.stream().mapToInt(value -> value.name().length()).max().orElse(0) + 1;
        lines.add(
                changed.isEmpty()
                        ? "No value was changed."
                        : Text.format("%-" + (width + 2) + "s %9s %9s", "Changed", "Before", "After"));
        changed.forEach(value -> lines.add(Text.format(
                "  %-" + width + "s %9s %9s", value.name(), number(value.before()), number(value.after()))));
        list(lines, "Left alone, since the logs agree with them:", with(tuning, Verdict.AGREES));
        list(
                lines,
                "Left alone, since the held-out readings spoke against the change:",
                with(tuning, Verdict.FAILED_CHECK));
        for (Parameter.Need need : Parameter.Need.values()) {
            list(
                    lines,
                    "Left alone, since the logs do not determine them. To find them, " + need.advice + ":",
                    with(tuning, Verdict.UNDETERMINED)
                            .filter(value -> value.parameter().need() == need));
        }
        lines.add("");
        lines.add("Innovations over what the filter expects, where 1 is right:");
        lines.add(Text.format("  %-16s %9s %9s %9s", "", "Readings", "Before", "After"));
        for (Tuning.Fit after : tuning.after()) {
            lines.add(Text.format(
                    "  %-16s %,9d %9s %9.2f",
                    after.channel().label(),
                    after.count(),
                    tuning.before().stream()
                            .filter(before -> before.channel().equals(after.channel()))
                            .map(before -> Text.format("%.2f", before.spread()))
                            .findFirst()
                            .orElse(""),
                    after.spread()));
        }
        if (!changed.isEmpty()) {
            lines.add(Text.format(
                    "A third of the readings were held out of the search. Their log likelihood changed by %+,.0f.",
                    tuning.heldOutGain()));
        }
        if (tuning.usedShare() < 1) {
            lines.add(Text.format(
                    "To save time, %.0f %% of the rows were used, from the start of the longest drives.",
                    100 * tuning.usedShare()));
        }
        return lines;
    }

    private static String number(double value) {
        return Setting.number(
                BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue());
    }

    private static Stream<Tuning.Value> with(Tuning tuning, Verdict verdict) {
        return tuning.values().stream().filter(value -> value.verdict() == verdict);
    }

    private static void list(List<String> lines, String heading, Stream<Tuning.Value> values) {
        List<String> names = values.map(value -> "  " + value.name()).toList();
        if (!names.isEmpty()) {
            lines.add(heading);
            lines.addAll(names);
        }
    }
}
