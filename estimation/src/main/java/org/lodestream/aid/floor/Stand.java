package org.lodestream.aid.floor;

import org.jspecify.annotations.Nullable;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.Landmark;
import org.lodestream.floormap.Patterns;
import org.lodestream.geometry.Pose2;

/** A landmark, and the heading at which the robot's first sensor lies over its magnet so many steps on. */
record Stand(Landmark landmark, int steps, Patterns ring) {
    /** The heading may be off by this share of the angle between two magnets. */
    private static final double MAX_TURN_SHARE = 0.3;

    /** Null if the pose is on no landmark, or at no heading that reads one. */
    static @Nullable Stand near(Pose2 pose, FloorMap map) {
        Landmark landmark = map.at(pose.xM(), pose.yM());
        if (landmark == null) {
            return null;
        }
        double steps = (pose.yawRad() - landmark.yawRad()) * map.patterns().magnets() / (2 * Math.PI);
        return Math.abs(steps - Math.rint(steps)) > MAX_TURN_SHARE
                ? null
                : new Stand(
                        landmark,
                        Math.floorMod(Math.round(steps), map.patterns().magnets()),
                        map.patterns());
    }

    Pose2 pose() {
        return new Pose2(landmark.xM(), landmark.yM(), landmark.yawRad() + 2 * Math.PI * steps / ring.magnets());
    }

    /** The poling under the robot's sensors. */
    int mask() {
        return ring.turned(ring.mask(landmark.pattern()), steps);
    }
}
