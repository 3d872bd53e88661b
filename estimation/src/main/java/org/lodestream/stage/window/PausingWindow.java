package org.lodestream.stage.window;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Stage;
import org.lodestream.stage.Tick;

/** Runs the window over some of one robot's ticks, and stops at the first that has to wait for a {@link Search}. It serves one call. */
public final class PausingWindow implements Stage<WindowState> {
    private final MagneticWindow window;
    private @Nullable Supplier<Search.Answer> answer;
    private int finished;

    /** The answer is that for which the first tick waits, if it does. It throws what the search threw. */
    public PausingWindow(MagneticWindow window, @Nullable Supplier<Search.Answer> answer) {
        this.window = window;
        this.answer = answer;
    }

    /** How many of the ticks may be passed on. */
    public int finished() {
        return finished;
    }

    @Override
    public WindowState newState() {
        return window.newState();
    }

    @Override
    public void step(WindowState state, Tick tick, Robot robot) {
        Supplier<Search.Answer> given = answer;
        answer = null;
        if (state.isWaiting() && given == null) {
            return;
        }
        // A tick at which the stage fails is passed on too.
        finished++;
        if (state.isWaiting()) {
            window.resume(state, tick, requireNonNull(given).get(), robot);
        } else {
            window.begin(state, tick, robot);
        }
        finished -= state.isWaiting() ? 1 : 0;
    }
}
