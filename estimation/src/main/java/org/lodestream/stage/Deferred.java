package org.lodestream.stage;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;

/** Holds what a stage produces until it has finished its ticks. */
final class Deferred implements Listener {
    /** An outcome takes two places: its source, and then itself. */
    private final List<Object> items;

    /** Where outcomes have been counted before, they are left out. */
    boolean repeating;

    private final SentEvents sent;

    Deferred(int ticks, SentEvents sent) {
        items = new ArrayList<>(2 * ticks);
        this.sent = sent;
    }

    @Override
    public void pose(Pose pose) {
        items.add(pose);
    }

    @Override
    public void event(Event event) {
        if (sent.isNew(event)) {
            items.add(event);
        }
    }

    @Override
    public void rejection(Rejection rejection) {
        items.add(rejection);
    }

    @Override
    public void outcome(String source, Outcome outcome) {
        if (!repeating) {
            items.add(source);
            items.add(outcome);
        }
    }

    void deliverTo(Listener out) {
        for (int i = 0; i < items.size(); i++) {
            Object item = items.get(i);
            if (item instanceof Outcome outcome) {
                out.outcome((String) items.get(i - 1), outcome);
            } else if (item instanceof Pose pose) {
                out.pose(pose);
            } else if (item instanceof Event event) {
                out.event(event);
            } else if (item instanceof Rejection rejection) {
                out.rejection(rejection);
            }
        }
    }
}
