package org.lodestream.stage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;

/** Holds what a stage produces until it has finished its ticks. */
final class Deferred implements Listener {
    private final List<Consumer<Listener>> calls = new ArrayList<>();

    @Override
    public void pose(Pose pose) {
        calls.add(out -> out.pose(pose));
    }

    @Override
    public void event(Event event) {
        calls.add(out -> out.event(event));
    }

    @Override
    public void rejection(Rejection rejection) {
        calls.add(out -> out.rejection(rejection));
    }

    @Override
    public void outcome(String source, Outcome outcome) {
        calls.add(out -> out.outcome(source, outcome));
    }

    void deliverTo(Listener out) {
        calls.forEach(call -> call.accept(out));
    }
}
