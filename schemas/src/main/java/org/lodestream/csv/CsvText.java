package org.lodestream.csv;

/** Keeps users' text as text in a CSV cell, where a spreadsheet would run a formula and a reader would trim spaces. */
public final class CsvText {
    private static final String RISKY_STARTS = "=+-@'# ";

    private CsvText() {}

    public static String guard(String text) {
        return !text.isEmpty() && RISKY_STARTS.indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    }

    static String unguard(String cell) {
        return cell.length() > 1 && cell.charAt(0) == '\'' && RISKY_STARTS.indexOf(cell.charAt(1)) >= 0
                ? cell.substring(1)
                : cell;
    }
}
