package org.lodestream.filter;

import org.lodestream.stage.Increment;
import org.lodestream.state.Codec;

/** A position on the site, and where the open-loop path stood at the time. Two of them show the heading. */
public final class Anchor {
    /** Two positions give a heading once it would be this good. */
    private static final double MAX_HEADING_SIGMA_RAD = 0.25;

    /** The drift allowed for in the open-loop path between the two. */
    private static final double ODOMETRY_SIGMA_RAD = 0.1;

    public static final Codec<Anchor> CODEC = new Codec<>(
            () -> new Anchor(0, 0, 0, 0, 0),
            (io, at) -> new Anchor(
                    io.field(at.xM),
                    io.field(at.yM),
                    io.field(at.varianceM2),
                    io.field(at.odomXM),
                    io.field(at.odomYM)));

    final double xM;
    final double yM;
    final double varianceM2;
    private final double odomXM;
    private final double odomYM;

    public Anchor(double xM, double yM, double varianceM2, Increment step) {
        this(xM, yM, varianceM2, step.odomXM, step.odomYM);
    }

    private Anchor(double xM, double yM, double varianceM2, double odomXM, double odomYM) {
        this.xM = xM;
        this.yM = yM;
        this.varianceM2 = varianceM2;
        this.odomXM = odomXM;
        this.odomYM = odomYM;
    }

    /** Whether the two lie as far apart as the robot drove, which needs no heading to tell. */
    public boolean agreesWith(Anchor later) {
        double drivenM = drivenM(later.odomXM, later.odomYM);
        return Math.abs(Math.hypot(later.xM - xM, later.yM - yM) - drivenM) <= 4 * sigmaM(later) + 0.2 * drivenM;
    }

    public boolean givesHeadingWith(Anchor later) {
        return sigmaM(later) <= MAX_HEADING_SIGMA_RAD * drivenM(later.odomXM, later.odomYM);
    }

    boolean isClearOf(Anchor later) {
        return sigmaM(later) <= MAX_HEADING_SIGMA_RAD * Math.hypot(later.xM - xM, later.yM - yM);
    }

    double courseRad(Anchor later) {
        return Math.atan2(later.yM - yM, later.xM - xM);
    }

    /** From the open-loop frame to the site's. */
    double turnRad(Anchor later) {
        return courseRad(later) - Math.atan2(later.odomYM - odomYM, later.odomXM - odomXM);
    }

    double turnVariance(Anchor later) {
        return Math.pow(sigmaM(later) / drivenM(later.odomXM, later.odomYM), 2)
                + ODOMETRY_SIGMA_RAD * ODOMETRY_SIGMA_RAD;
    }

    double drivenM(double toOdomXM, double toOdomYM) {
        return Math.hypot(toOdomXM - odomXM, toOdomYM - odomYM);
    }

    private double sigmaM(Anchor later) {
        return Math.sqrt(varianceM2 + later.varianceM2);
    }
}
