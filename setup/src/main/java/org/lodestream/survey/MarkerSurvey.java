package org.lodestream.survey;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.aid.marker.MarkerPlugin;
import org.lodestream.markermap.Submap;
import org.lodestream.records.Batch;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.SiteMaps;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.fusion.FusionState;
import org.lodestream.stage.pipeline.Stages;

/** Runs one robot's log through the filter, and cuts what it learns of the markers into submaps. */
public final class MarkerSurvey {
    private MarkerSurvey() {}

    /** Throws if the drives' pose fixes name more than one level. */
    public static void requireOneLevel(List<DriveLog> drives) {
        OneLevel level = new OneLevel();
        drives.stream()
                .flatMap(drive -> drive.batches().stream())
                .flatMap(batch -> batch.rows().stream())
                .forEach(row -> level.note(row.fixLevel()));
    }

    /** A log with no pose fix or GNSS is mapped in a frame of its own, which starts where the robot does. */
    public static List<Submap> submaps(Site site, Robot robot, List<Batch> log) {
        Stages stages = Stages.of(site, SiteMaps.NONE);
        List<Tick> ticks = stages.reckon(robot, log);
        boolean anchored = ticks.stream()
                .anyMatch(tick ->
                        tick.sample(Sensor.FIX) != null || (site.frame() != null && tick.sample(Sensor.GNSS) != null));
        if (!anchored && !ticks.isEmpty()) {
            ticks.get(0)
                    .add(Row.untimed()
                            .set("fix_x_m", 0)
                            .set("fix_y_m", 0)
                            .set("fix_z_m", 0)
                            .set("fix_yaw_rad", 0)
                            .set("fix_sigma_m", 1e-4)
                            .set("fix_yaw_sigma_rad", 1e-4)
                            .build()
                            .samples()
                            .get(0));
        }
        FusionState state = stages.fusion().newState();
        List<Submap> submaps = new ArrayList<>();
        for (int i = 0; i < ticks.size(); i++) {
            stages.fusion().step(state, ticks.get(i), robot);
            Submap submap = MarkerPlugin.takeSubmap(
                    state.aidMemories(),
                    stages.fusion().filterOf(state, robot.profile()),
                    robot.profile(),
                    i == ticks.size() - 1);
            if (submap != null) {
                submaps.add(submap.withAnchor(anchored && submaps.isEmpty()));
            }
        }
        return submaps;
    }
}
