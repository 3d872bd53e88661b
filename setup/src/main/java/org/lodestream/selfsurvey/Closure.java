package org.lodestream.selfsurvey;

import org.lodestream.geometry.Vector3;
import org.lodestream.leastsquares.Term;

/**
 * A loop that the field has closed: one knot lies so far from another.
 *
 * @param offsetM from {@code target} to {@code source}, in the target's body frame
 * @param evidence the natural logarithm of how much better the match explains the readings than chance does
 */
record Closure(int source, int target, Vector3 offsetM, double sigmaM, double evidence) {
    /** The same with its pull on the map's size passed to another unknown, since a smaller map would fit every closure better. */
    Term term(Unknowns unknowns, int sink) {
        Term term = term(unknowns);
        for (int row = 0; row < 2; row++) {
            term.by(row, sink, 0, (unknowns.get(target, row) - unknowns.get(source, row)) / sigmaM);
        }
        return term;
    }

    /** r = source - target - R(target) offset */
    Term term(Unknowns unknowns) {
        Vector3 turnedM = offsetM.yawed(unknowns.get(target, 2));
        Term term = new Term().by(0, target, 2, turnedM.y()).by(1, target, 2, -turnedM.x());
        for (int row = 0; row < 2; row++) {
            term.set(row, unknowns.get(source, row) - unknowns.get(target, row) - turnedM.get(row))
                    .by(row, source, row, 1)
                    .by(row, target, row, -1);
        }
        return term.whiten(sigmaM, sigmaM);
    }
}
