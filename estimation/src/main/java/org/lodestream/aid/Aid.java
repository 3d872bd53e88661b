package org.lodestream.aid;

import java.util.Map;
import java.util.Set;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.LearnedError;
import org.lodestream.integrity.Arbiter;
import org.lodestream.records.Estimates;
import org.lodestream.records.Sensor;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/**
 * A source of corrections. It works through position and attitude, so that it serves every motion model.
 *
 * @param <M> what it remembers of one robot between ticks
 */
public interface Aid<M> {
    /** Called after the prediction. */
    void step(M memory, Tick tick, Belief belief, Arbiter arbiter, Robot robot);

    /** The sensors whose readings this aid counts the outcomes of. */
    default Set<Sensor> sensors() {
        return Set.of();
    }

    /** Whether {@link #step} would do nothing on a tick with no reading of those sensors, and so need not be called. */
    default boolean needsReading() {
        return false;
    }

    default void report(Belief belief, Estimates estimates) {}

    default void reportLearned(Ekf filter, Map<LearnedError, LearnedError.Value> learned) {}
}
