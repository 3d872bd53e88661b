package org.lodestream.replay;

import java.util.function.Consumer;
import org.lodestream.records.Text;

/** Says when each tenth of the records has been read. */
final class Tenths {
    private final long total;
    private final Consumer<String> notes;
    private long read;
    private long told;

    Tenths(long total, Consumer<String> notes) {
        this.total = total;
        this.notes = notes;
    }

    void add(long records) {
        read += records;
        long tenths = total == 0 ? 0 : Math.min(10, 10 * read / total);
        if (tenths > told) {
            told = tenths;
            notes.accept(Text.format("Replayed %d %% of %,d records", 10 * tenths, total));
        }
    }
}
