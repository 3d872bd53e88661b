package org.lodestream.cli;

import java.io.PrintWriter;
import org.lodestream.records.Text;

/** A line on the terminal that shows how far long work has got. Off a terminal it prints nothing. */
final class Progress {
    private static final long QUIET_NS = 1_000_000_000;
    private static final long EVERY_NS = 200_000_000;
    private static final int BAR_CELLS = 24;

    private final PrintWriter err;
    private final boolean terminal;
    private long dueNs;
    private int shownChars;

    Progress(PrintWriter err, boolean terminal, long startNs) {
        this.err = err;
        this.terminal = terminal;
        dueNs = startNs + QUIET_NS;
    }

    /** The share runs from 0 to 1, and is NaN where the end is not known. */
    synchronized void show(String work, double share) {
        if (!terminal || System.nanoTime() - dueNs < 0) {
            return;
        }
        dueNs = System.nanoTime() + EVERY_NS;
        int done = (int) (BAR_CELLS * Math.min(1, share));
        String line = Double.isNaN(share)
                ? work
                : Text.format(
                        "%s [%s%s] %.0f %%",
                        work, "#".repeat(done), " ".repeat(BAR_CELLS - done), 100 * Math.min(1, share));
        clear();
        err.print(line);
        err.flush();
        shownChars = line.length();
    }

    /** Makes room for other output. */
    synchronized void clear() {
        if (shownChars > 0) {
            err.print("\r" + " ".repeat(shownChars) + "\r");
            err.flush();
            shownChars = 0;
        }
    }
}
