package org.lodestream.mqtt;

import java.util.function.Consumer;

/** Passes on the first notes of each minute, so that one robot cannot fill the console. */
final class LimitedNotes implements Consumer<String> {
    private static final int PER_MINUTE = 20;

    private final Consumer<String> notes;
    private final String fateOfRest;
    private long minute;
    private long count;

    LimitedNotes(Consumer<String> notes, String fateOfRest) {
        this.notes = notes;
        this.fateOfRest = fateOfRest;
    }

    @Override
    public synchronized void accept(String note) {
        long now = System.currentTimeMillis() / 60_000;
        count = now == minute ? count + 1 : 1;
        minute = now;
        if (count <= PER_MINUTE) {
            notes.accept(count < PER_MINUTE ? note : note + "; the rest of this minute's are " + fateOfRest);
        }
    }
}
