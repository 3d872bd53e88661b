package org.lodestream.records;

/** Arithmetic on angles in radians. */
public final class Angles {
    private Angles() {}

    /** The same direction, within -pi to pi. */
    public static double wrap(double angleRad) {
        return angleRad - 2 * Math.PI * Math.rint(angleRad / (2 * Math.PI));
    }
}
