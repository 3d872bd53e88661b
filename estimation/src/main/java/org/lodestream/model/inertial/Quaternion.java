package org.lodestream.model.inertial;

import org.lodestream.records.Angles;

/** A rotation that is changed in place, so that a step of the filter allocates nothing. */
final class Quaternion {
    private double w = 1;
    private double x;
    private double y;
    private double z;

    /** From a rotation vector. */
    Quaternion set(double xRad, double yRad, double zRad) {
        double angleRad = Math.sqrt(xRad * xRad + yRad * yRad + zRad * zRad);
        double factor = angleRad < 1e-8 ? 0.5 : Math.sin(angleRad / 2) / angleRad;
        w = Math.cos(angleRad / 2);
        x = factor * xRad;
        y = factor * yRad;
        z = factor * zRad;
        return this;
    }

    /** Goes on by a turn about the body's own axes. */
    Quaternion then(Quaternion turn) {
        double newW = w * turn.w - x * turn.x - y * turn.y - z * turn.z;
        double newX = w * turn.x + x * turn.w + y * turn.z - z * turn.y;
        double newY = w * turn.y - x * turn.z + y * turn.w + z * turn.x;
        z = w * turn.z + x * turn.y - y * turn.x + z * turn.w;
        w = newW;
        x = newX;
        y = newY;
        return this;
    }

    /** The rotation vector, of at most half a turn. */
    void writeVector(double[] into, int at) {
        double length = Math.sqrt(x * x + y * y + z * z);
        double factor = length == 0 ? 0 : (w < 0 ? -2 : 2) * Math.atan2(length, Math.abs(w)) / length;
        into[at] = factor * x;
        into[at + 1] = factor * y;
        into[at + 2] = factor * z;
    }

    /** By rows. */
    void writeMatrix(double[] into) {
        into[0] = 1 - 2 * (y * y + z * z);
        into[1] = 2 * (x * y - w * z);
        into[2] = 2 * (x * z + w * y);
        into[3] = 2 * (x * y + w * z);
        into[4] = 1 - 2 * (x * x + z * z);
        into[5] = 2 * (y * z - w * x);
        into[6] = 2 * (x * z - w * y);
        into[7] = 2 * (y * z + w * x);
        into[8] = 1 - 2 * (x * x + y * y);
    }

    double yawRad() {
        return Angles.yawRad(x, y, z, w);
    }
}
