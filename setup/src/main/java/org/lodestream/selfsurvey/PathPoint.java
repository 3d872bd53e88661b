package org.lodestream.selfsurvey;

import org.lodestream.drive.Odometry;
import org.lodestream.geometry.Vector3;
import org.lodestream.leastsquares.Term;

/**
 * A place on a path between two knots. It blends where the odometry leads from each, so it needs no unknowns of its own.
 *
 * @param knot the one before it
 * @param fromBefore forward, left and the turn from that knot, and {@code fromAfter} from the next
 * @param share of the travel between the two, and {@code turnShare} of the turning
 */
record PathPoint(int knot, Vector3 fromBefore, Vector3 fromAfter, double share, double turnShare) {
    static PathPoint between(int knot, Odometry before, Odometry after, Odometry at) {
        double travelM = after.travelM() - before.travelM();
        double doneM = at.travelM() - before.travelM();
        // A metre counts as a radian, since the heading drifts on a straight path too.
        return new PathPoint(
                knot,
                before.to(at),
                after.to(at),
                ratio(doneM, travelM),
                ratio(doneM + at.sweptRad() - before.sweptRad(), travelM + after.sweptRad() - before.sweptRad()));
    }

    private static double ratio(double part, double whole) {
        return whole > 0 ? Math.max(0, Math.min(1, part / whole)) : 0;
    }

    /** x, y and the yaw. */
    Vector3 pose(Unknowns unknowns) {
        Vector3 a = unknowns.get(knot).plus(fromBefore.yawed(unknowns.get(knot, 2)));
        Vector3 b = unknowns.get(knot + 1).plus(fromAfter.yawed(unknowns.get(knot + 1, 2)));
        return new Vector3(
                a.x() + share * (b.x() - a.x()), a.y() + share * (b.y() - a.y()), a.z() + turnShare * (b.z() - a.z()));
    }

    /** Passes the derivatives of a term's three rows by this place's x and y on to the knots. */
    void chainPosition(Unknowns unknowns, Term term, Vector3 byX, Vector3 byY) {
        for (int side = 0; side < 2; side++) {
            double weight = side == 0 ? 1 - share : share;
            Vector3 offsetM = (side == 0 ? fromBefore : fromAfter).yawed(unknowns.get(knot + side, 2));
            for (int row = 0; row < 3; row++) {
                term.by(row, knot + side, 0, weight * byX.get(row))
                        .by(row, knot + side, 1, weight * byY.get(row))
                        .by(row, knot + side, 2, weight * (byY.get(row) * offsetM.x() - byX.get(row) * offsetM.y()));
            }
        }
    }

    void chainYaw(Term term, Vector3 byYaw) {
        for (int row = 0; row < 3; row++) {
            term.by(row, knot, 2, (1 - turnShare) * byYaw.get(row)).by(row, knot + 1, 2, turnShare * byYaw.get(row));
        }
    }

    int nearestKnot() {
        return share < 0.5 ? knot : knot + 1;
    }
}
