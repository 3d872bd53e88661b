package org.lodestream.benchmarks;

import org.lodestream.records.Text;

/** Prints tables as docs/accuracy.md and docs/speed.md hold them. */
public final class Markdown {
    private Markdown() {}

    public static void header(String... names) {
        System.out.println("\n| " + String.join(" | ", names) + " |\n|" + "---|".repeat(names.length));
    }

    public static void row(String format, Object... values) {
        System.out.println("| " + Text.format(format, values) + " |");
    }
}
