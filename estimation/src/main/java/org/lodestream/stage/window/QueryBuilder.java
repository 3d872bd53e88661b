package org.lodestream.stage.window;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.Grid;
import org.lodestream.stage.window.search.Candidate;
import org.lodestream.stage.window.search.QueryPath;

/** Makes the rigid query by which a window is looked for on a map. */
final class QueryBuilder {
    static final int MAX_POINTS = 32;

    /** The query is rigid, so it ends where the unknown drift could have bent it by this much. */
    private static final double MAX_BEND_RAD = 0.3;

    private static final int MIN_POINTS = 10;

    /** The newest points, newest first, about the middle one, where a coarse heading costs least. */
    final List<QueryPath.Point> path;

    private final Hypothesis prior;
    private final Vector3 middleToBodyM;

    QueryBuilder(List<Waypoint> points, Hypothesis prior, Vector3 armM) {
        this.prior = prior;
        PathWalk walk = new PathWalk(prior.at(0, 0, 0), armM);
        List<QueryPath.Point> walked = new ArrayList<>();
        double bendRad = 0;
        for (int i = points.size() - 1;
                i >= 0 && walked.size() < MAX_POINTS && (bendRad <= MAX_BEND_RAD || walked.size() < MIN_POINTS);
                i--) {
            walked.add(new QueryPath.Point(
                    walk.sensorXM(),
                    walk.sensorYM(),
                    walk.yawRad(),
                    points.get(i).bodyUt()));
            walk.stepBack(points.get(i));
            bendRad += prior.sigmas[Hypothesis.DRIFT] * Math.abs(points.get(i).exposure);
        }
        QueryPath.Point middle = walked.get(walked.size() / 2);
        middleToBodyM = new Vector3(-middle.xM(), -middle.yM(), 0);
        path = walked.stream()
                .map(point -> new QueryPath.Point(
                        point.xM() - middle.xM(), point.yM() - middle.yM(), point.yawRad(), point.bodyUt()))
                .toList();
    }

    /** With far-apart points first. */
    QueryPath forMap(IndexedMap map, double noiseUt, QueryPath.Region region) {
        List<QueryPath.Point> spread = IntStream.range(0, path.size())
                .boxed()
                .sorted(Comparator.comparingInt(i -> i == path.size() - 1 ? 1 : Integer.reverse(i) >>> 1))
                .map(path::get)
                .toList();
        double varianceUt2 = map.typicalSigmaUt() * map.typicalSigmaUt() + noiseUt * noiseUt;
        // About four points share each independent error, and an unsurveyed point costs as much as one off by two
        // sigma.
        return new QueryPath(
                spread, 4 * varianceUt2 / Math.pow(prior.sigmas[Hypothesis.BIAS], 2), 12 * varianceUt2, region);
    }

    Hypothesis hypothesis(Candidate candidate, Grid grid) {
        double headingRad = QueryPath.headingRad(candidate.heading());
        Vector3 toBodyM = middleToBodyM.yawed(headingRad);
        return prior.at(grid.xM(candidate.column()) + toBodyM.x(), grid.yM(candidate.row()) + toBodyM.y(), headingRad);
    }
}
