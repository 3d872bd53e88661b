package org.lodestream.stage.window;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Stage;
import org.lodestream.stage.Tick;

/** The window for a caller that runs its searches on another thread. */
record PausingWindow(MagneticWindow window, Function<SearchInput, Search.@Nullable Answer> answers)
        implements Stage<WindowState> {
    @Override
    public WindowState newState() {
        return window.newState();
    }

    @Override
    public void step(WindowState state, Tick tick, Robot robot) {
        window.step(state, tick, robot);
    }

    @Override
    public boolean tryStep(WindowState state, Tick tick, Robot robot) {
        return window.tryStep(state, tick, robot, answers);
    }
}
