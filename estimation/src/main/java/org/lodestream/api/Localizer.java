package org.lodestream.api;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Batch;
import org.lodestream.records.Listener;
import org.lodestream.records.Origin;
import org.lodestream.records.Row;
import org.lodestream.records.Text;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.stage.Rewindable;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.fusion.SmoothedFusion;
import org.lodestream.stage.odometry.DeadReckoningState;
import org.lodestream.stage.order.OrderState;
import org.lodestream.stage.pipeline.Stages;
import org.lodestream.stage.predictor.PoseState;
import org.lodestream.stage.window.WindowState;

/**
 * Turns rows of readings into poses, for one robot or many. It runs the same stages as the Flink job and gives the
 * same poses, bit for bit. Use one instance from one thread; the listener is called on that thread.
 */
public final class Localizer {
    private static final class Slot {
        final Robot robot;
        final OrderState order = new OrderState();

        final Rewindable<DeadReckoningState> deadReckoning = new Rewindable<>(new DeadReckoningState());
        final Rewindable<WindowState> window = new Rewindable<>(new WindowState());
        final PoseState poses = new PoseState();

        @Nullable
        SmoothedFusion smoother;

        Slot(Robot robot) {
            this.robot = robot;
        }
    }

    private final Site site;
    private final Listener listener;
    private final Stages stages;
    private final boolean smooth;
    private final Map<String, Slot> robots = new LinkedHashMap<>();
    private long rowsAccepted;

    /** Loads the site's map, and throws {@link InputException} if it cannot. */
    public Localizer(Site site, Listener listener) {
        this(site, listener, false);
    }

    /** With smoothing, later readings correct each pose too, so poses come long after their rows, and the last at {@link #finish}. */
    public Localizer(Site site, Listener listener, boolean smooth) {
        this.smooth = smooth;
        this.site = site;
        this.listener = listener;
        stages = Stages.of(smooth ? site.settled() : site);
    }

    /** Takes one row. With current timing its pose comes before this returns, and with settled timing after the reorder delay. */
    public void accept(String robotId, Row row) {
        accept(new Batch(Text.checkId("robot_id", robotId), List.of(row), Origin.line("row", ++rowsAccepted)));
    }

    /** Internal: takes rows that know where they came from. */
    public void accept(Batch batch) {
        Slot slot = robots.get(batch.robotId());
        if (slot == null) {
            Profile profile = site.profileOf(batch.robotId());
            if (profile == null) {
                listener.rejection(Stages.unknownProfile(batch));
                return;
            }
            slot = new Slot(new Robot(batch.robotId(), profile, listener));
            robots.put(batch.robotId(), slot);
        }
        run(slot, stages.ordering().accept(slot.order, batch, slot.robot));
    }

    /** Gives out the poses of the rows that are still waiting. Call it at the end of the input. */
    public void finish() {
        for (Slot slot : robots.values()) {
            run(slot, stages.ordering().finish(slot.order, slot.robot));
            if (slot.smoother != null) {
                slot.smoother.finish();
            }
        }
    }

    private void run(Slot slot, Ticks ticks) {
        slot.deadReckoning.run(stages.deadReckoning(), ticks.list(), slot.robot);
        slot.window.run(stages.window(), ticks.list(), slot.robot);
        if (smooth) {
            slot.smoother = slot.smoother == null
                    ? new SmoothedFusion(stages.fusion(), site.frame(), slot.robot)
                    : slot.smoother;
            slot.smoother.run(ticks, robots.size());
        } else {
            stages.predictor().run(slot.poses, ticks, slot.robot);
        }
    }
}
