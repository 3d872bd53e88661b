package org.lodestream.aid.magnetic;

import org.lodestream.filter.Residual;
import org.lodestream.geometry.Vector3;

/** The magnetometer's equation. */
public final class FieldResidual {
    /** However quiet a site is, a field that is off by less than this says nothing against a place. */
    public static final double MIN_JUDGING_NOISE_UT = 0.8;

    private FieldResidual() {}

    /**
     * One axis of r = m - Rᵀ B(p + R arm) - b. The prediction's Jacobian by b is 1, and by B the axis itself.
     *
     * @param bodyAxis the axis in the site frame, which is a column of R
     * @param turnedArmM R arm
     */
    public static Residual of(double readUt, double biasUt, Vector3 bodyAxis, Vector3 turnedArmM, LocalField field) {
        double byEast = bodyAxis.dot(field.eastUtPerM());
        double byNorth = bodyAxis.dot(field.northUtPerM());
        Vector3 siteUt = field.siteUt();
        // By attitude: axis x B + arm x (byEast, byNorth, 0), written out since it runs for every sample.
        return new Residual(
                readUt - bodyAxis.dot(siteUt) - biasUt,
                new Vector3(byEast, byNorth, 0),
                new Vector3(
                        bodyAxis.y() * siteUt.z() - bodyAxis.z() * siteUt.y() - turnedArmM.z() * byNorth,
                        bodyAxis.z() * siteUt.x() - bodyAxis.x() * siteUt.z() + turnedArmM.z() * byEast,
                        bodyAxis.x() * siteUt.y()
                                - bodyAxis.y() * siteUt.x()
                                + (turnedArmM.x() * byNorth - turnedArmM.y() * byEast)));
    }

    /** The field at the sensor, in the site frame, and its gradients. */
    public record LocalField(Vector3 siteUt, Vector3 eastUtPerM, Vector3 northUtPerM) {}
}
