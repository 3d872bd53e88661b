package org.lodestream.ros;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Transform;
import org.lodestream.geometry.Vector3;

/**
 * Gives the motion of the body from a topic that follows any frame on it.
 *
 * @param mounting the pose of that frame on the body
 * @param levelling turns the odometry's frame upright, which that of a camera is not
 */
record BodyMotion(Transform mounting, Transform levelling, boolean usePose, boolean useTwist, boolean sideways)
        implements Use {
    private static final double UPRIGHT_COSINE = 0.7;

    static BodyMotion of(Topic topic, Transform mounting, boolean usePose, boolean useTwist) {
        Transform start =
                Objects.requireNonNullElse(topic.travel.first(), mounting).then(mounting.inverse());
        return new BodyMotion(
                mounting,
                start.rotation().row2().z() > UPRIGHT_COSINE ? Transform.IDENTITY : start.inverse(),
                usePose,
                useTwist,
                topic.travel.hasSidewaysTwist()
                        || !mounting.isNear(
                                new Transform(
                                        new Vector3(0, 0, mounting.positionM().z()), Matrix3.IDENTITY),
                                1e-6));
    }

    @Override
    public List<Map<String, Double>> rows(Message message, long timeNs) {
        Transform pose = message instanceof Message.Odometry odometry
                ? odometry.pose()
                : message instanceof Message.Located at && at.rotation() != null ? Use.poseOf(at) : null;
        Message.Twist twist = message instanceof Message.Odometry odometry
                ? odometry.twist()
                : message instanceof Message.Twist own ? own : null;
        Map<String, Double> row = new LinkedHashMap<>();
        if (useTwist && twist != null) {
            addTwist(twist, row);
        }
        if (usePose && pose != null) {
            Transform body = levelling.then(pose).then(mounting.inverse());
            row.put("odom_x_m", body.positionM().x());
            row.put("odom_y_m", body.positionM().y());
            row.put("odom_yaw_rad", body.rotation().yawRad());
        }
        return row.isEmpty() ? List.of() : List.of(row);
    }

    private void addTwist(Message.Twist twist, Map<String, Double> row) {
        Vector3 ownRadps = twist.angularRadps();
        boolean hasTurn = !Double.isNaN(ownRadps.z());
        Vector3 turnRadps = hasTurn ? mounting.rotation().times(ownRadps) : Vector3.ZERO;
        // v(body) = R v(frame) - w x r
        Vector3 bodyMps = mounting.rotation().times(twist.linearMps()).minus(turnRadps.cross(mounting.positionM()));
        row.put("speed_mps", bodyMps.x());
        row.put("yaw_rate_radps", hasTurn ? turnRadps.z() : Double.NaN);
        row.put("speed_y_mps", sideways ? bodyMps.y() : Double.NaN);
    }
}
