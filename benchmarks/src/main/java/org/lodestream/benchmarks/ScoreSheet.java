package org.lodestream.benchmarks;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** The figures of each run, in order. A figure that does not apply to a run is absent. */
record ScoreSheet(Map<RunName, Map<Figure, Double>> rows) {
    private static final MathContext DIGITS = new MathContext(5);

    /** A run, and the set that it belongs to. */
    record RunName(String set, String run) {
        @Override
        public String toString() {
            return set + " " + run;
        }
    }

    /** A missing file is an empty sheet. */
    static ScoreSheet read(Path file) throws IOException {
        Map<RunName, Map<Figure, Double>> rows = new LinkedHashMap<>();
        List<String> lines = Files.exists(file) ? Files.readAllLines(file) : List.of("");
        List<String> columns = List.of(lines.get(0).split(",", -1));
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split(",", -1);
            if (cells.length != columns.size()) {
                throw new InputException(file + ": this line does not fit the header: " + line);
            }
            Map<Figure, Double> figures = new EnumMap<>(Figure.class);
            for (Figure figure : Figure.values()) {
                int index = columns.indexOf(figure.column());
                if (index >= 0 && !cells[index].isEmpty()) {
                    figures.put(figure, Double.parseDouble(cells[index]));
                }
            }
            rows.put(new RunName(cells[0], cells[1]), figures);
        }
        return new ScoreSheet(rows);
    }

    void write(Path file) throws IOException {
        List<String> lines = new ArrayList<>();
        List<Figure> columns = columns();
        lines.add("set,run,"
                + String.join(",", columns.stream().map(Figure::column).toList()));
        rows.forEach((name, figures) -> lines.add(name.set + "," + name.run + ","
                + String.join(
                        ",",
                        columns.stream()
                                .map(figure -> cell(figures.get(figure)))
                                .toList())));
        Files.write(file, lines);
    }

    private static String cell(@Nullable Double value) {
        if (value == null) {
            return "";
        }
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros().toPlainString()
                : value.toString();
    }

    /** The figures that any run has. */
    List<Figure> columns() {
        return Stream.of(Figure.values())
                .filter(figure -> rows.values().stream().anyMatch(figures -> figures.containsKey(figure)))
                .toList();
    }

    /** The rows of the sets that pass the test. */
    ScoreSheet only(Predicate<String> sets) {
        Map<RunName, Map<Figure, Double>> kept = new LinkedHashMap<>(rows);
        kept.keySet().removeIf(name -> !sets.test(name.set));
        return new ScoreSheet(kept);
    }

    /** With the given sets' rows replaced by the measured ones. Rows keep their places, so that a diff shows only figures. */
    ScoreSheet updated(Predicate<String> sets, ScoreSheet measured) {
        Map<RunName, Map<Figure, Double>> merged = new LinkedHashMap<>(rows);
        merged.keySet().removeIf(name -> sets.test(name.set) && !measured.rows.containsKey(name));
        merged.putAll(measured.rows);
        return new ScoreSheet(merged);
    }

    /** One line for each figure that has got worse, and for each run or figure that only one of the two sheets has. */
    List<String> shortfallsFrom(ScoreSheet committed, double tolerance) {
        List<String> found = new ArrayList<>();
        committed.rows.keySet().stream()
                .filter(name -> !rows.containsKey(name))
                .forEach(name -> found.add(name + ": the run is missing"));
        rows.forEach((name, figures) -> {
            Map<Figure, Double> before = committed.rows.get(name);
            if (before == null) {
                found.add(name + ": the run has no committed figures");
                return;
            }
            for (Figure figure : Figure.values()) {
                Double was = before.get(figure);
                Double now = figures.get(figure);
                boolean holds =
                        (was != null && now != null) ? figure.holds(was, now, tolerance) : (was == null && now == null);
                if (!holds) {
                    found.add(Text.format(
                            "%s: %s was %s and is %s",
                            name,
                            figure.column(),
                            was == null ? "blank" : cell(was),
                            now == null ? "blank" : cell(now)));
                }
            }
        });
        return found;
    }
}
