package org.lodestream.stage.window.search;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lodestream.magneticmap.FieldReading;
import org.lodestream.magneticmap.Grid;
import org.lodestream.magneticmap.MagneticMap;

/** Scores every node at every heading, straight from the definition. It is the reference for {@link FastSearch}. */
public final class ExhaustiveScan {
    /** A point that lies on a node belongs to the cell above it, which rounding alone would not ensure. */
    private static final double NUDGE_M = 1e-12;

    private ExhaustiveScan() {}

    /** The best places, best first. */
    public static List<Candidate> search(MagneticMap map, QueryPath query) {
        Grid grid = map.grid();
        int tileColumns = grid.columns() / Shortlist.TILE_NODES + 1;
        Map<Integer, Candidate> bestByTile = new HashMap<>();
        FieldReading field = new FieldReading();
        for (int heading = 0; heading < QueryPath.HEADINGS; heading++) {
            TurnedQuery turned = new TurnedQuery(query, heading);
            for (int row = 0; row < grid.rows(); row++) {
                for (int column = 0; column < grid.columns(); column++) {
                    double scoreUt2 = score(map, query, turned, grid.xM(column), grid.yM(row), field);
                    if (scoreUt2 < Double.POSITIVE_INFINITY) {
                        bestByTile.merge(
                                row / Shortlist.TILE_NODES * tileColumns + column / Shortlist.TILE_NODES,
                                new Candidate(column, row, heading, scoreUt2),
                                (old, next) -> next.scoreUt2() < old.scoreUt2() ? next : old);
                    }
                }
            }
        }
        Shortlist shortlist = new Shortlist();
        bestByTile.values().forEach(shortlist::offer);
        return shortlist.candidates();
    }

    private static double score(
            MagneticMap map, QueryPath query, TurnedQuery turned, double xM, double yM, FieldReading field) {
        int count = query.points().size();
        int surveyed = 0;
        double squares = 0;
        double sumX = 0;
        double sumY = 0;
        double sumZ = 0;
        for (int i = 0; i < count; i++) {
            if (map.read(xM + turned.xM[i] + NUDGE_M, yM + turned.yM[i] + NUDGE_M, field)) {
                double x = turned.readXUt[i] - (turned.cos[i] * field.valueUt(0) + turned.sin[i] * field.valueUt(1));
                double y = turned.readYUt[i] - (turned.cos[i] * field.valueUt(1) - turned.sin[i] * field.valueUt(0));
                double z = turned.readZUt[i] - field.valueUt(2);
                squares += x * x + y * y + z * z;
                sumX += x;
                sumY += y;
                sumZ += z;
                surveyed++;
            }
        }
        if (count - surveyed > query.maxUnsurveyed() || !query.region().holds(xM, yM)) {
            return Double.POSITIVE_INFINITY;
        }
        return squares
                - (sumX * sumX + sumY * sumY + sumZ * sumZ) / (surveyed + query.biasWeight())
                + query.unsurveyedCostUt2() * (count - surveyed);
    }
}
