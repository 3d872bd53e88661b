package org.lodestream.stage;

import org.jspecify.annotations.Nullable;
import org.lodestream.records.Event;

/**
 * A step of the pipeline after ordering. All that it knows of a robot is in that robot's state, which it changes in
 * place. An instance holds scratch memory, so it serves one thread.
 *
 * @param <S> what it keeps of a robot
 */
public interface Stage<S> {
    S newState();

    void step(S state, Tick tick, Robot robot);

    /** What to go on with when a step has failed halfway. */
    default S afterFault(S broken) {
        return newState();
    }

    /** Steps through the ticks and returns the state to keep. A fault costs one robot its state, never the job. */
    default S run(@Nullable S stored, Ticks ticks, Robot robot) {
        S state = stored == null ? newState() : stored;
        // The listener is called outside the guard: a failure to deliver is not the robot's fault, and must not be
        // lost.
        Deferred outputs = new Deferred();
        Robot guarded = new Robot(robot.id(), robot.profile(), outputs);
        for (Tick tick : ticks.list()) {
            try {
                step(state, tick, guarded);
            } catch (RuntimeException e) {
                guarded.event(
                        tick.timeUs(), Event.Type.FAULT, getClass().getSimpleName() + " starts afresh after " + e);
                state = afterFault(state);
            }
        }
        outputs.deliverTo(robot.out());
        return state;
    }
}
