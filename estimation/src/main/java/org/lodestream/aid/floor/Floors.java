package org.lodestream.aid.floor;

import java.util.List;
import java.util.Map;
import org.lodestream.filter.Belief;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.Landmark;
import org.lodestream.geometry.Pose2;

/**
 * The landmarks of all levels as one map, in which the levels lie side by side and far apart. So a robot's visits rule
 * levels out as they rule out places, and floors that are laid alike stay ambiguous.
 */
final class Floors {
    private static final double APART_M = 1e8;

    final FloorMap map;
    private final List<String> levels;

    Floors(Map<String, FloorMap> byLevel) {
        levels = List.copyOf(byLevel.keySet());
        FloorMap first = byLevel.values().iterator().next();
        map = levels.size() == 1
                ? first
                : new FloorMap(
                        first.patterns(),
                        byLevel.entrySet().stream()
                                .flatMap(level -> level.getValue().landmarks().stream()
                                        .map(each -> new Landmark(
                                                each.id(),
                                                each.xM() + shiftM(level.getKey()),
                                                each.yM(),
                                                each.yawRad(),
                                                each.pattern())))
                                .toList());
    }

    boolean has(String level) {
        return levels.contains(level);
    }

    /** The robot's pose on that map. Its level must be one of these. */
    Pose2 poseOf(Belief belief) {
        return new Pose2(
                belief.positionM().x() + shiftM(belief.level()),
                belief.positionM().y(),
                belief.yawRad());
    }

    String levelOf(Stand stand) {
        return levels.get((int) Math.round(stand.landmark().xM() / APART_M));
    }

    Pose2 sitePose(Stand stand) {
        Pose2 pose = stand.pose();
        return new Pose2(pose.xM() - shiftM(levelOf(stand)), pose.yM(), pose.yawRad());
    }

    private double shiftM(String level) {
        return APART_M * levels.indexOf(level);
    }
}
