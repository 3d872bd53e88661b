package org.lodestream.stage;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.records.Event;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * Keeps a stage that runs ticks again from sending their events again. A late reading may move an event a little or change its numbers,
 * so each one that was sent stands for one of its type. Events about a sensor's health all pass, since only their last word counts.
 */
final class SentEvents implements Stored {
    private static final int MAX_KEPT = 256;

    /** The type of each event since the oldest snapshot, and the epoch in which it belongs. */
    private final List<String> types = new ArrayList<>();

    private final List<Integer> epochs = new ArrayList<>();

    /** The types that were sent for the ticks now being run again, and that have not come up again yet. */
    private final List<String> undone = new ArrayList<>();

    /** Counts the epochs. It is 0 with settled timing. */
    private int epoch;

    void before(Cue cue) {
        if (cue.rewoundEpochs() > 0) {
            epoch -= cue.rewoundEpochs();
            while (!epochs.isEmpty() && epochs.get(epochs.size() - 1) > epoch) {
                epochs.remove(epochs.size() - 1);
                undone.add(types.remove(types.size() - 1));
            }
        }
        epoch = !cue.current() ? 0 : cue.beginsEpoch() ? epoch + 1 : epoch;
        while (!epochs.isEmpty()
                && (epoch == 0
                        || epochs.size() > MAX_KEPT
                        || (cue.keptEpochs() > 0 && epochs.get(0) <= epoch - cue.keptEpochs()))) {
            epochs.remove(0);
            types.remove(0);
        }
    }

    void after(Cue cue) {
        if (cue.endsBlock()) {
            undone.clear();
        }
    }

    /** Notes an event, and returns whether it is to be sent. */
    boolean isNew(Event event) {
        if (epoch == 0 || event.health() != null) {
            return true;
        }
        types.add(event.type().name());
        epochs.add(epoch);
        return !undone.remove(event.type().name());
    }

    @Override
    public void transfer(StateIo io) {
        io.list(types, Codec.TEXT);
        io.list(epochs, Codec.INT);
        io.list(undone, Codec.TEXT);
        epoch = io.field(epoch);
    }
}
