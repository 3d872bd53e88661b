package org.lodestream.csv;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Cells;

/** Where a table's header stands among its first lines, and what separates its cells. */
record CsvHeader(int line, char separator) {
    private static final char[] SEPARATORS = {',', ';', '\t', '|'};
    private static final Pattern COMMENT_MARK = Pattern.compile("^\\s*+(#|//|%)++ *+");

    /** Prefers a line that holds one of the names, and is no comment unless numbers follow it; then any such comment; then any line of words above one of numbers. */
    static @Nullable CsvHeader find(List<String> head, Collection<String> names) {
        for (int pass = 0; pass < 3; pass++) {
            for (int line = 0; line < head.size(); line++) {
                for (char separator : SEPARATORS) {
                    List<String> cells = split(withoutCommentMark(head.get(line)), separator);
                    boolean found = pass < 2
                            ? (pass == 1
                                            || !Spelling.isComment(
                                                    head.get(line).strip())
                                            || startsNumbers(head, line + 1, separator, cells.size()))
                                    && cells.stream().anyMatch(names::contains)
                            : cells.stream().noneMatch(CsvHeader::isNumber)
                                    && startsNumbers(head, line + 1, separator, cells.size());
                    if (found && cells.size() > 1) {
                        return new CsvHeader(line, separator);
                    }
                }
            }
        }
        return null;
    }

    static String withoutCommentMark(String line) {
        return COMMENT_MARK.matcher(line).replaceFirst("");
    }

    private static boolean startsNumbers(List<String> head, int from, char separator, int width) {
        return head.subList(from, Math.min(head.size(), from + 3)).stream()
                .filter(line -> !line.isBlank())
                .limit(1)
                .map(line -> split(line, separator))
                .anyMatch(cells -> cells.size() >= width && cells.stream().anyMatch(CsvHeader::isNumber));
    }

    private static boolean isNumber(String cell) {
        return Cells.isNumber(Spelling.value(cell, false));
    }

    private static List<String> split(String line, char separator) {
        return Arrays.stream(line.split(Pattern.quote(String.valueOf(separator)), CsvLines.MAX_COLUMNS + 1))
                .map(Spelling::name)
                .toList();
    }
}
