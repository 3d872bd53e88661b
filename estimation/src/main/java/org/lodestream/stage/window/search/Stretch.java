package org.lodestream.stage.window.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;

/**
 * A short straight piece of a path, and the six numbers by which the index knows it: the slope and the bend of the field
 * along it, on three axes. A hard-iron bias cancels in both.
 *
 * @param xM of its middle, in the query's frame
 * @param directionRad from its start to its end, in that frame
 */
@SuppressWarnings("ArrayRecordComponent")
record Stretch(double xM, double yM, double directionRad, double[] featuresUt, double crookedness) {
    static final int FEATURES = 6;

    /** How far its middle may lie from its chord's, as a share of its half length, and how far the body may turn along it. */
    private static final double MAX_BOW_SHARE = 0.15;

    private static final double MAX_TURN_RAD = 0.2;
    /** The bend has this many times the slope's noise. */
    private static final double BEND_NOISE = Math.sqrt(3);

    /** The three fields are in the frame of the stretch. */
    static void describe(Vector3 startUt, Vector3 middleUt, Vector3 endUt, double[] featuresUt) {
        for (int axis = 0; axis < 3; axis++) {
            featuresUt[axis] = endUt.get(axis) - startUt.get(axis);
            featuresUt[3 + axis] = (endUt.get(axis) + startUt.get(axis) - 2 * middleUt.get(axis)) / BEND_NOISE;
        }
    }

    /** The straightest few of a path, whose points come in order. They overlap by half at most. */
    static List<Stretch> of(List<QueryPath.Point> path, double halfLengthM, int most) {
        List<Stretch> chosen = new ArrayList<>();
        IntStream.range(0, path.size())
                .mapToObj(middle -> at(path, middle, halfLengthM))
                .filter(Objects::nonNull)
                .sorted(Comparator.comparingDouble(Stretch::crookedness))
                .forEach(next -> {
                    if (chosen.size() < most
                            && chosen.stream()
                                    .allMatch(other ->
                                            Math.hypot(other.xM - next.xM, other.yM - next.yM) >= halfLengthM / 2)) {
                        chosen.add(next);
                    }
                });
        return chosen;
    }

    /** The same piece, walked the other way. */
    Stretch reversed() {
        double[] f = featuresUt;
        return new Stretch(
                xM, yM, directionRad + Math.PI, new double[] {f[0], f[1], -f[2], -f[3], -f[4], f[5]}, crookedness);
    }

    private static @Nullable Stretch at(List<QueryPath.Point> path, int index, double halfLengthM) {
        QueryPath.Point middle = path.get(index);
        QueryPath.Point start = reach(path, index, -1, halfLengthM);
        QueryPath.Point end = reach(path, index, 1, halfLengthM);
        if (start == null || end == null) {
            return null;
        }
        double bowM = Math.hypot((start.xM() + end.xM()) / 2 - middle.xM(), (start.yM() + end.yM()) / 2 - middle.yM());
        double turnRad = Math.max(Math.abs(start.yawRad() - middle.yawRad()), Math.abs(end.yawRad() - middle.yawRad()));
        double crookedness = Math.max(bowM / (MAX_BOW_SHARE * halfLengthM), turnRad / MAX_TURN_RAD);
        double directionRad = Math.atan2(end.yM() - start.yM(), end.xM() - start.xM());
        double[] featuresUt = new double[FEATURES];
        describe(
                start.bodyUt().yawed(start.yawRad() - directionRad),
                middle.bodyUt().yawed(middle.yawRad() - directionRad),
                end.bodyUt().yawed(end.yawRad() - directionRad),
                featuresUt);
        return crookedness <= 1 ? new Stretch(middle.xM(), middle.yM(), directionRad, featuresUt, crookedness) : null;
    }

    /** The point of the path at a distance from one of its own, or null if the path ends first. */
    private static QueryPath.@Nullable Point reach(List<QueryPath.Point> path, int from, int step, double distanceM) {
        QueryPath.Point origin = path.get(from);
        double beforeM = 0;
        for (int i = from + step; i >= 0 && i < path.size(); i += step) {
            QueryPath.Point a = path.get(i - step);
            QueryPath.Point b = path.get(i);
            double awayM = Math.hypot(b.xM() - origin.xM(), b.yM() - origin.yM());
            if (awayM >= distanceM) {
                double share = (distanceM - beforeM) / (awayM - beforeM);
                return new QueryPath.Point(
                        a.xM() + share * (b.xM() - a.xM()),
                        a.yM() + share * (b.yM() - a.yM()),
                        a.yawRad() + share * (b.yawRad() - a.yawRad()),
                        a.bodyUt().plus(b.bodyUt().minus(a.bodyUt()).times(share)));
            }
            beforeM = awayM;
        }
        return null;
    }
}
