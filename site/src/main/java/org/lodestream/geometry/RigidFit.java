package org.lodestream.geometry;

import java.util.List;

/**
 * The turn about the vertical, and the shift, that lay one set of points best on another.
 *
 * @param centreM the weighted middle of the points as they were, about which the turn's error and the shift's are independent
 */
public record RigidFit(double yawRad, Vector3 shiftM, Vector3 centreM, double centreVarianceM2, double yawVariance) {
    /** The variance is of one axis of the difference. */
    public record Pair(Vector3 fromM, Vector3 toM, double varianceM2) {}

    public static RigidFit of(List<Pair> pairs) {
        double weight = pairs.stream().mapToDouble(pair -> 1 / pair.varianceM2).sum();
        Vector3 fromM = Vector3.ZERO;
        Vector3 toM = Vector3.ZERO;
        for (Pair pair : pairs) {
            fromM = fromM.plus(pair.fromM.times(1 / (pair.varianceM2 * weight)));
            toM = toM.plus(pair.toM.times(1 / (pair.varianceM2 * weight)));
        }
        double along = 0;
        double across = 0;
        double spread = 0;
        for (Pair pair : pairs) {
            Vector3 a = pair.fromM.minus(fromM);
            Vector3 b = pair.toM.minus(toM);
            along += (a.x() * b.x() + a.y() * b.y()) / pair.varianceM2;
            across += a.cross(b).z() / pair.varianceM2;
            // Noise spreads the first set too, so the spread that fixes the turn is the lesser.
            spread += Math.min(a.x() * a.x() + a.y() * a.y(), b.x() * b.x() + b.y() * b.y()) / pair.varianceM2;
        }
        double yawRad = Math.atan2(across, along);
        return new RigidFit(yawRad, toM.minus(fromM.yawed(yawRad)), fromM, 1 / weight, 1 / spread);
    }

    public Vector3 apply(Vector3 fromM) {
        return fromM.yawed(yawRad).plus(shiftM);
    }

    /** The squared horizontal error of a pair, in sigmas. */
    public double chiSquare(Pair pair) {
        Vector3 offM = apply(pair.fromM).minus(pair.toM);
        return (offM.x() * offM.x() + offM.y() * offM.y()) / pair.varianceM2;
    }
}
