package org.lodestream.aid;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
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
    /** Called on every tick, after the prediction. */
    void step(M memory, Tick tick, Belief belief, Arbiter arbiter, Robot robot);

    /** The sensors whose readings this aid counts the outcomes of. */
    default Set<Sensor> sensors() {
        return Set.of();
    }

    /** A sensor without whose reading {@link #step} would do nothing, and so need not be called. */
    default @Nullable Sensor wakesOn() {
        return null;
    }

    default void report(Belief belief, Estimates estimates) {}

    default void reportLearned(Ekf filter, Map<LearnedError, LearnedError.Value> learned) {}
}
