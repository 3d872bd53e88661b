package org.lodestream.selfsurvey;

import java.util.List;
import org.lodestream.geometry.Vector3;

/**
 * A reading where the present estimate puts it.
 *
 * @param alongM orders all readings along their paths, with drives far apart and turning counted as travel
 * @param siteUt turned into the estimate's frame, with the hard iron taken out
 */
record Spot(double xM, double yM, double alongM, Vector3 siteUt) {
    /** In length scales: nearer along the path than this is the same pass. */
    static final double SAME_PASS = 4;

    double squareDistanceM2(double otherXM, double otherYM) {
        return (xM - otherXM) * (xM - otherXM) + (yM - otherYM) * (yM - otherYM);
    }

    static Vector3 meanUt(List<Spot> spots) {
        return Vector3.mean(spots.stream().map(Spot::siteUt).toList());
    }
}
