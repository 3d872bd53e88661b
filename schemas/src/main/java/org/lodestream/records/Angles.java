package org.lodestream.records;

/** Arithmetic on angles in radians. */
public final class Angles {
    private Angles() {}

    /** The same direction, within -pi to pi. */
    public static double wrap(double angleRad) {
        return angleRad - 2 * Math.PI * Math.rint(angleRad / (2 * Math.PI));
    }

    /** The heading of a rotation, or NaN if the quaternion is far from length 1. */
    public static double yawRad(double x, double y, double z, double w) {
        return Math.abs(x * x + y * y + z * z + w * w - 1) <= 0.1
                ? Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)
                : Double.NaN;
    }
}
