package org.lodestream.aid.gnss;

import org.lodestream.filter.Residual;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;

/** The equation of a point on the body whose place on the site has been measured. */
final class AntennaResidual {
    private AntennaResidual() {}

    /** One axis of r = fix - (p + R arm) - error, where the error is the part that the caller estimates. */
    public static Residual of(int axis, Vector3 fixM, Vector3 positionM, Vector3 turnedArmM, double errorM) {
        Vector3 direction = Matrix3.IDENTITY.row(axis);
        return new Residual(
                fixM.get(axis) - positionM.get(axis) - turnedArmM.get(axis) - errorM,
                direction,
                turnedArmM.cross(direction));
    }
}
