package org.lodestream.stage.window.search;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.Grid;
import org.lodestream.magneticmap.MagneticMap;

/** Keeps the best of the entries that the index offers for one stretch, by a rough score of the points round it. */
final class CandidateFilter implements IntConsumer {
    private static final int KEPT = 24;
    private static final int POINTS = 8;
    /** The index's directions are coarse, so only points within this many half lengths of the stretch's middle count. */
    private static final double REACH = 2.2;

    /** Where the middle of the stretch may lie, and the query's heading then. */
    record Seed(Stretch stretch, double xM, double yM, double headingRad, double scoreUt2) {}

    private final MagneticMap map;
    private final Grid grid;
    private final QueryPath query;
    private final Stretch stretch;
    private final List<QueryPath.Point> points;
    /** By direction and point: the node's offset, and the cosine and sine of the body's heading. */
    private final int[] offsets;

    private final double[] cos;
    private final double[] sin;
    private final PriorityQueue<Seed> best =
            new PriorityQueue<>(Comparator.comparingDouble(Seed::scoreUt2).reversed());
    private double limitUt2 = Double.POSITIVE_INFINITY;

    CandidateFilter(MagneticMap map, QueryPath query, Stretch stretch, double halfLengthM) {
        this.map = map;
        this.query = query;
        this.stretch = stretch;
        grid = map.grid();
        points = query.points().stream()
                .filter(point ->
                        Math.hypot(point.xM() - stretch.xM(), point.yM() - stretch.yM()) <= REACH * halfLengthM)
                .limit(POINTS)
                .toList();
        offsets = new int[StretchIndex.DIRECTIONS * POINTS];
        cos = new double[offsets.length];
        sin = new double[offsets.length];
        for (int direction = 0; direction < StretchIndex.DIRECTIONS; direction++) {
            for (int i = 0; i < points.size(); i++) {
                QueryPath.Point point = points.get(i);
                Vector3 nodes = new Vector3(point.xM() - stretch.xM(), point.yM() - stretch.yM(), 0)
                        .yawed(headingRad(direction))
                        .times(1 / grid.spacingM());
                offsets[direction * POINTS + i] =
                        (int) (Math.round(nodes.y()) * grid.columns() + Math.round(nodes.x()));
                cos[direction * POINTS + i] = Math.cos(headingRad(direction) + point.yawRad());
                sin[direction * POINTS + i] = Math.sin(headingRad(direction) + point.yawRad());
            }
        }
    }

    @Override
    public void accept(int entry) {
        int node = entry / StretchIndex.DIRECTIONS;
        int first = entry % StretchIndex.DIRECTIONS * POINTS;
        int surveyed = 0;
        double squaresUt2 = 0;
        double sumX = 0;
        double sumY = 0;
        double sumZ = 0;
        double scoreUt2 = 0;
        for (int i = 0; i < points.size() && scoreUt2 < limitUt2; i++) {
            int at = node + offsets[first + i];
            if (at >= 0 && at < grid.nodes() && map.surveyed(at)) {
                Vector3 readUt = points.get(i).bodyUt();
                double x = readUt.x() - (cos[first + i] * map.valueUt(at, 0) + sin[first + i] * map.valueUt(at, 1));
                double y = readUt.y() - (cos[first + i] * map.valueUt(at, 1) - sin[first + i] * map.valueUt(at, 0));
                double z = readUt.z() - map.valueUt(at, 2);
                squaresUt2 += x * x + y * y + z * z;
                sumX += x;
                sumY += y;
                sumZ += z;
                surveyed++;
            } else {
                squaresUt2 += query.unsurveyedCostUt2();
            }
            scoreUt2 = squaresUt2 - (sumX * sumX + sumY * sumY + sumZ * sumZ) / (surveyed + query.biasWeight());
        }
        if (scoreUt2 < limitUt2) {
            best.add(new Seed(
                    stretch,
                    grid.xM(node % grid.columns()),
                    grid.yM(node / grid.columns()),
                    headingRad(first / POINTS),
                    scoreUt2));
            if (best.size() > KEPT) {
                limitUt2 = best.remove().scoreUt2;
            }
        }
    }

    List<Seed> seeds() {
        return List.copyOf(best);
    }

    private double headingRad(int direction) {
        return StretchIndex.directionRad(direction) - stretch.directionRad();
    }
}
