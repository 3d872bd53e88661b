package org.lodestream.drive;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.lodestream.records.Batch;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.Atlas;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.pipeline.Stages;

/** Finds the stretches of a log that were driven on one level, by localizing it on the whole site. */
public record LevelCut(Site site, Atlas atlas, String level) {
    /** A log in which the robot is never on any level is one stretch. */
    List<List<Batch>> stretches(String robotId, Profile profile, List<Batch> log) {
        List<Pose> poses = new ArrayList<>();
        Stages stages = Stages.of(site, atlas);
        Robot robot = new Robot(robotId, profile, poses::add);
        Ticks ticks = new Ticks(robotId);
        ticks.list().addAll(stages.reckon(robot, log));
        stages.window().run(null, ticks, robot);
        stages.fusion().run(null, ticks, robot);
        NavigableMap<Long, Boolean> onLevel = byTime(poses);
        List<List<Batch>> stretches = new ArrayList<>();
        boolean inside = false;
        for (Batch batch : log) {
            for (Row row : batch.rows()) {
                Map.Entry<Long, Boolean> at = onLevel.floorEntry(row.timeUs());
                boolean kept = row.fixLevel() != null
                        ? level.equals(row.fixLevel())
                        : row.timeUs() == Row.NO_TIME ? inside || stretches.isEmpty() : at == null || at.getValue();
                if (kept && !inside) {
                    stretches.add(new ArrayList<>());
                }
                if (kept) {
                    stretches.get(stretches.size() - 1).add(new Batch(robotId, List.of(row), batch.origin()));
                }
                inside = kept;
            }
        }
        return stretches;
    }

    /** From each time on, whether the robot is on the level. */
    private NavigableMap<Long, Boolean> byTime(List<Pose> poses) {
        NavigableMap<Long, Boolean> onLevel = new TreeMap<>();
        String before = "";
        long trackedUs = Long.MIN_VALUE;
        for (Pose pose : poses) {
            if (!pose.level().isEmpty() && !pose.level().equals(before)) {
                boolean told = pose.outcomes().contains("pose_fix.fused");
                if (!told && !before.isEmpty()) {
                    // It changed level somewhere between being tracked on the one and being found on the other.
                    onLevel.put(trackedUs + 1, false);
                }
                onLevel.put(
                        before.isEmpty() ? Long.MIN_VALUE : pose.timeUs(),
                        pose.level().equals(level));
                before = pose.level();
            }
            trackedUs = pose.status() == Status.TRACKING ? pose.timeUs() : trackedUs;
        }
        return onLevel;
    }
}
