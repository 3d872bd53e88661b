package org.lodestream.geometry;

import org.lodestream.records.Angles;
import org.lodestream.state.Codec;

/** A position and heading in the plane, or the move from one to another. Its holder names the frame. */
public final class Pose2 {
    public static final Codec<Pose2> CODEC = new Codec<>(
            Pose2::new, (io, pose) -> new Pose2(io.field(pose.xM), io.field(pose.yM), io.field(pose.yawRad)));

    private final double xM;
    private final double yM;
    private final double yawRad;

    /** The origin. Avro restores stored poses through this. */
    public Pose2() {
        this(0, 0, 0);
    }

    public Pose2(double xM, double yM, double yawRad) {
        this.xM = xM;
        this.yM = yM;
        this.yawRad = Angles.wrap(yawRad);
    }

    public double xM() {
        return xM;
    }

    public double yM() {
        return yM;
    }

    public double yawRad() {
        return yawRad;
    }

    public double lengthM() {
        return Math.sqrt(xM * xM + yM * yM);
    }

    /** Where a move, given in this pose's own frame, ends. */
    public Pose2 then(Pose2 move) {
        Vector3 stepM = new Vector3(move.xM, move.yM, 0).yawed(yawRad);
        return new Pose2(xM + stepM.x(), yM + stepM.y(), yawRad + move.yawRad);
    }

    /** The move from here to the other pose. */
    public Pose2 to(Pose2 other) {
        Vector3 stepM = new Vector3(other.xM - xM, other.yM - yM, 0).yawed(-yawRad);
        return new Pose2(stepM.x(), stepM.y(), other.yawRad - yawRad);
    }
}
