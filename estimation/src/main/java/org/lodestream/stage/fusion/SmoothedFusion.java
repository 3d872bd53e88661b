package org.lodestream.stage.fusion;

import org.jspecify.annotations.Nullable;
import org.lodestream.site.SiteFrame;
import org.lodestream.smoothing.Smoother;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.Ticks;

/** One robot's fusion with a backward pass. Its poses depend on its own ticks and the size of its share, and not on how the ticks came grouped. */
public final class SmoothedFusion {
    private final Fusion fusion;
    private final Smoother smoother;
    private final Robot robot;
    private FusionState state;

    public SmoothedFusion(Fusion fusion, @Nullable SiteFrame frame, Robot robot) {
        this.fusion = fusion;
        this.robot = robot;
        smoother = new Smoother(frame);
        state = fusion.newState();
        state.recordOn(smoother);
    }

    /** So many robots share the smoother's memory. */
    public void run(Ticks ticks, int robots) {
        for (Tick tick : ticks.list()) {
            Ticks one = new Ticks(robot.id());
            one.list().add(tick);
            FusionState next = fusion.run(state, one, robot);
            if (!next.equals(state)) {
                // A fault has replaced the filter, so what was recorded of the old one ends here.
                finish();
                state = next;
                state.recordOn(smoother);
            }
            smoother.releaseIfFull(robots, robot.out());
        }
    }

    public void finish() {
        smoother.finish(robot.out());
    }
}
