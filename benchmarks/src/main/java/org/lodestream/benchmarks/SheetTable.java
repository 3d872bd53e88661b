package org.lodestream.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lays a score sheet out as a Markdown table whose columns line up in a terminal. */
final class SheetTable {
    private SheetTable() {}

    static String of(ScoreSheet sheet) {
        List<Figure> columns = sheet.columns();
        List<List<String>> lines = new ArrayList<>();
        List<String> header = new ArrayList<>(List.of("Run"));
        columns.forEach(figure -> header.add(figure.heading));
        lines.add(header);
        lines.add(header.stream().map(heading -> "---").toList());
        sheet.rows().forEach((name, figures) -> {
            List<String> cells = new ArrayList<>(List.of(name + caveat(name.set())));
            for (Figure figure : columns) {
                Double value = figures.get(figure);
                cells.add(value == null ? "" : figure.show(value));
            }
            lines.add(cells);
        });
        int[] widths = IntStream.range(0, header.size())
                .map(i -> lines.stream()
                        .mapToInt(cells -> cells.get(i).length())
                        .max()
                        .orElseThrow())
                .toArray();
        return lines.stream()
                .map(cells -> IntStream.range(0, widths.length)
                        .mapToObj(i -> cells.get(i)
                                + " ".repeat(widths[i] - cells.get(i).length()))
                        .collect(Collectors.joining(" | ", "| ", " |\n")))
                .collect(Collectors.joining());
    }

    private static String caveat(String set) {
        return ScoredSet.ALL.stream()
                .filter(each -> each.name().equals(set) && !each.caveat().isEmpty())
                .map(each -> " (" + each.caveat() + ")")
                .findFirst()
                .orElse("");
    }
}
