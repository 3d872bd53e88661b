package org.lodestream.geometry;

/** Rotation vectors: the axis times the angle in radians, as OpenCV's rvec. */
public final class Rotations {
    private Rotations() {}

    /** Rodrigues' formula. */
    public static Matrix3 toMatrix(Vector3 v) {
        double angleRad = v.norm();
        double a = angleRad < 1e-8 ? 1 : Math.sin(angleRad) / angleRad;
        double b = angleRad < 1e-8 ? 0.5 : 2 * Math.pow(Math.sin(angleRad / 2) / angleRad, 2);
        double c = Math.cos(angleRad);
        return new Matrix3(
                v.times(b * v.x()).plus(new Vector3(c, -a * v.z(), a * v.y())),
                v.times(b * v.y()).plus(new Vector3(a * v.z(), c, -a * v.x())),
                v.times(b * v.z()).plus(new Vector3(-a * v.y(), a * v.x(), c)));
    }

    /** By way of the quaternion's largest part, which stays exact at half a turn. */
    public static Vector3 toVector(Matrix3 m) {
        double trace = m.row0().x() + m.row1().y() + m.row2().z();
        Vector3 skew = new Vector3(
                m.row2().y() - m.row1().z(),
                m.row0().z() - m.row2().x(),
                m.row1().x() - m.row0().y());
        int largest = m.row0().x() >= m.row1().y() ? 0 : 1;
        largest = m.row(largest).get(largest) >= m.row2().z() ? largest : 2;
        boolean smallTurn = trace >= m.row(largest).get(largest);
        // The quaternion (w, axis), up to a positive or negative factor.
        double w = smallTurn ? 1 + trace : skew.get(largest);
        Vector3 axis = smallTurn
                ? skew
                : m.row(largest)
                        .plus(m.column(largest))
                        .plus(Matrix3.IDENTITY.row(largest).times(1 - trace));
        double length = axis.norm();
        return length == 0 ? Vector3.ZERO : axis.times((w < 0 ? -2 : 2) * Math.atan2(length, Math.abs(w)) / length);
    }

    /** The rotation that takes the second to the first, about the axes of their common frame. */
    public static Vector3 between(Matrix3 to, Matrix3 from) {
        return toVector(to.times(from.transposed()));
    }

    /** Of a quaternion of any length but zero, by its vector part and its scalar part. */
    public static Matrix3 ofQuaternion(Vector3 xyz, double w) {
        return toMatrix(xyz.times(xyz.norm() == 0 ? 0 : 2 * Math.atan2(xyz.norm(), w) / xyz.norm()));
    }

    /** Undoes {@link Matrix3#rotation}: the roll, pitch and yaw. Pitched straight up or down, the roll is taken as zero. */
    public static Vector3 rollPitchYawRad(Matrix3 m) {
        double level = Math.hypot(m.row2().y(), m.row2().z());
        return new Vector3(
                level < 1e-6 ? 0 : Math.atan2(m.row2().y(), m.row2().z()),
                Math.atan2(-m.row2().x(), level),
                level < 1e-6 ? Math.atan2(-m.row0().y(), m.row1().y()) : m.yawRad());
    }
}
