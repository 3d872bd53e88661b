package org.lodestream.magneticmap;

/**
 * The Gaussian-process kernel of a floor's magnetic field, in units of the field's variance. The vertical has the rational quadratic
 * k = u^-3/2, where u = 1 + |d|² / 3 and d is the offset in length scales. No current flows through the air, so the horizontal field
 * is the gradient of a potential, and has the Hessian of that potential's kernel: k I - u^-5/2 d dᵀ.
 */
public final class FieldKernel {
    /** Of the field at two places. Each axis has the isotropic part, and the horizontal ones have the rest as well. */
    public record Covariance(double isotropic, double xx, double xy, double yy) {}

    private FieldKernel() {}

    /** The u of the formulas above. */
    public static double base(double lengthScaleM, double dxM, double dyM) {
        return 1 + (dxM * dxM + dyM * dyM) / (3 * lengthScaleM * lengthScaleM);
    }

    public static Covariance between(double lengthScaleM, double dxM, double dyM) {
        double u = base(lengthScaleM, dxM, dyM);
        double k = 1 / (u * Math.sqrt(u));
        double perM2 = -k / (u * lengthScaleM * lengthScaleM);
        return new Covariance(k, perM2 * dxM * dxM, perM2 * dxM * dyM, perM2 * dyM * dyM);
    }
}
