package org.lodestream.geometry;

/** The error ellipse of a 2 by 2 covariance. */
public final class Ellipse {
    /** The 95 % point of chi-square with two degrees of freedom. */
    public static final double CHI_SQUARE_95 = 5.991;

    private Ellipse() {}

    /** The root of the larger eigenvalue. */
    public static double majorSigma(double xx, double xy, double yy) {
        return Math.sqrt((xx + yy) / 2 + Math.sqrt((xx - yy) * (xx - yy) / 4 + xy * xy));
    }
}
