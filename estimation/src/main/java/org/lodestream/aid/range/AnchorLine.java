package org.lodestream.aid.range;

import java.util.List;
import org.lodestream.geometry.Pose2;
import org.lodestream.geometry.Vector3;

/**
 * The line along which some anchors spread most. The nearer they all stand to it, the more alike a place and its mirror image read.
 *
 * @param axis has its x along the line
 * @param widthM how far the furthest anchor stands off the line
 */
record AnchorLine(Pose2 axis, double widthM) {
    static AnchorLine through(List<Vector3> anchorsM) {
        Vector3 centreM = Vector3.mean(anchorsM);
        double cos = 0;
        double sin = 0;
        for (Vector3 anchorM : anchorsM) {
            Vector3 offM = anchorM.minus(centreM);
            cos += offM.x() * offM.x() - offM.y() * offM.y();
            sin += 2 * offM.x() * offM.y();
        }
        Pose2 axis = new Pose2(centreM.x(), centreM.y(), Math.atan2(sin, cos) / 2);
        return new AnchorLine(
                axis,
                anchorsM.stream()
                        .mapToDouble(atM ->
                                Math.abs(axis.to(new Pose2(atM.x(), atM.y(), 0)).yM()))
                        .max()
                        .orElseThrow());
    }

    /** Whether the place and all the anchors lie within that distance of it. The mirror image has then merged with the place. */
    boolean holds(Pose2 place, double withinM) {
        return Math.max(widthM, Math.abs(axis.to(place).yM())) < withinM;
    }

    boolean separates(Pose2 one, Pose2 other) {
        return axis.to(one).yM() * axis.to(other).yM() < 0;
    }

    Pose2 mirrorImage(Pose2 pose) {
        Pose2 own = axis.to(pose);
        return axis.then(new Pose2(own.xM(), -own.yM(), -own.yawRad()));
    }
}
