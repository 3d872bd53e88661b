package org.lodestream.inspect;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.lodestream.records.TrackPoint;

/** Judges a path's headings by its direction of travel. */
public final class Headings {
    private static final double LEG_M = 0.3;
    private static final int MIN_LEGS = 10;

    private Headings() {}

    /** Size alone cannot tell, since radians may be counted on past a whole turn. */
    public static boolean areDegrees(List<TrackPoint> path) {
        return path.stream().anyMatch(point -> Math.abs(point.yawRad()) > 7)
                && agreement(path, UnitChecks.RAD_PER_DEG) > agreement(path, 1) + 0.1;
    }

    /** False only where the path clearly shows otherwise. */
    public static boolean followTravel(List<TrackPoint> path) {
        return !(agreement(path, 1) < 0.3);
    }

    /** 1 for a robot that faces along its path, forward or in reverse, and 0 for chance. NaN for a short path. */
    private static double agreement(List<TrackPoint> path, double radPerUnit) {
        DoubleSummaryStatistics cosines = new DoubleSummaryStatistics();
        TrackPoint from = null;
        for (TrackPoint to : path) {
            if (from != null && Math.hypot(to.xM() - from.xM(), to.yM() - from.yM()) < LEG_M) {
                continue;
            }
            if (from != null) {
                cosines.accept(Math.cos(
                        2 * (Math.atan2(to.yM() - from.yM(), to.xM() - from.xM()) - radPerUnit * to.yawRad())));
            }
            from = to;
        }
        return cosines.getCount() < MIN_LEGS ? Double.NaN : cosines.getAverage();
    }
}
