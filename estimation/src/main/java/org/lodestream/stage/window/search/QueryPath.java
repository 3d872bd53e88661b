package org.lodestream.stage.window.search;

import java.util.List;
import org.lodestream.geometry.Vector3;

/**
 * A stretch of path to lay on the map. A candidate puts its origin on a node and turns it to one of
 * {@link #HEADINGS} headings. With r the body-frame difference between each reading and the map, the score is
 *
 * <pre>min over b of (sum |r - b|² + biasWeight |b|²) + unsurveyedCost * (points on unsurveyed ground)</pre>
 *
 * so a hard-iron bias b costs next to nothing. A candidate with over a quarter of its points unsurveyed has no score.
 *
 * @param points in any order; the search is fastest when the first few lie far apart
 */
public record QueryPath(List<Point> points, double biasWeight, double unsurveyedCostUt2, Region region) {
    public static final int HEADINGS = 90;

    /** The magnetometer's position and the body's heading in the query's frame, and what was read there. */
    public record Point(double xM, double yM, double yawRad, Vector3 bodyUt) {}

    /** The square in which the query's origin may lie. */
    public record Region(double xM, double yM, double halfWidthM) {
        public static final Region EVERYWHERE = new Region(0, 0, Double.POSITIVE_INFINITY);

        boolean holds(double atXM, double atYM) {
            return Math.abs(atXM - xM) <= halfWidthM && Math.abs(atYM - yM) <= halfWidthM;
        }
    }

    public static double headingRad(int heading) {
        return 2 * Math.PI * heading / HEADINGS;
    }

    int maxUnsurveyed() {
        return points.size() / 4;
    }
}
