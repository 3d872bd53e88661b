package org.lodestream.stage.predictor;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.lodestream.integrity.SensorHealth;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Condition;
import org.lodestream.records.Event;
import org.lodestream.stage.Robot;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Keeps the events about each sensor true to its present state, when late readings change what the filter had found. */
final class HealthEvents implements Stored {
    /** By label, the state that was last told of each sensor that is not good. */
    private final Map<String, Condition> told = new TreeMap<>();

    void note(Event event) {
        String sensor = requireNonNull(event.sensorName());
        if (event.health() == Condition.GOOD) {
            told.remove(sensor);
        } else {
            told.put(sensor, requireNonNull(event.health()));
        }
    }

    /** After ticks were run again: tells of each sensor whose state is now another. Their events were held back, and give the words. */
    void reconcile(List<Event> held, SensorHealth health, long timeUs, Robot robot) {
        for (HealthSource source : HealthSource.all()) {
            Condition now = health.condition(source);
            if (now != told.getOrDefault(source.label(), Condition.GOOD)) {
                Event event = held.stream()
                        .filter(each -> source.label().equals(each.sensorName()) && each.health() == now)
                        .reduce((earlier, later) -> later)
                        .orElseGet(() -> SensorHealth.event(
                                robot.id(),
                                timeUs,
                                source,
                                now,
                                source.label() + " is " + now.label() + ", as late readings show"));
                note(event);
                robot.out().event(event);
            }
        }
    }

    @Override
    public void transfer(StateIo io) {
        io.map(told, Condition.CODEC);
    }
}
