package org.lodestream.selfsurvey;

import org.lodestream.geometry.Vector3;

/**
 * A reading where the present estimate puts it.
 *
 * @param alongM orders all readings along their paths, with drives far apart and turning counted as travel
 * @param siteUt turned into the estimate's frame, with the hard iron taken out
 */
record Spot(double xM, double yM, double alongM, Vector3 siteUt) {
    double squareDistanceM2(double otherXM, double otherYM) {
        return (xM - otherXM) * (xM - otherXM) + (yM - otherYM) * (yM - otherYM);
    }
}
