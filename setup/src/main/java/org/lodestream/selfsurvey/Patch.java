package org.lodestream.selfsurvey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;

/** The readings round one knot whose places are well known from it, and the field that they show on a small grid. */
final class Patch {
    /** In length scales. */
    static final double RADIUS = 6;

    static final int CELLS_PER_LENGTH_SCALE = 3;

    /** In length scales: how well a reading's place must be known from the knot. */
    private static final double MEMBER_SIGMA = 0.5;

    private static final int MAX_QUERY_POINTS = 70;
    private static final int GIVEN = 8;

    /** Cells that the readings say less about are left out. */
    private static final double MAX_VARIANCE = 0.6;

    /** Allows for the grid's coarseness and a bent path. */
    private static final double MIN_VARIANCE = 0.04;

    /** A column and a row count from the knot. The variance is a share of the field's. */
    record Cell(int column, int row, Vector3 siteUt, double weight, double logVariance) {}

    final int knot;
    final int reading;
    final Vector3 centreM;
    final int[] members;

    /** The readings that are laid on other patches: at most one in each half of a length scale. */
    final List<Spot> queryPoints;

    private final List<Spot> spots;
    private final FieldPrior prior;
    private @Nullable List<Cell> cells;

    Patch(Graph graph, Field field, int reading) {
        this.reading = reading;
        prior = graph.prior;
        knot = graph.knotOf(reading);
        centreM = new Vector3(graph.unknowns.get(knot, 0), graph.unknowns.get(knot, 1), 0);
        members = Arrays.stream(field.index.within(centreM.x(), centreM.y(), RADIUS * prior.lengthScaleM()))
                .filter(other -> other == reading
                        || graph.relativeSigmaM(graph.knotOf(other), knot) < MEMBER_SIGMA * prior.lengthScaleM())
                .toArray();
        List<Spot> all = Arrays.stream(members).mapToObj(field.spots::get).toList();
        spots = thin(all, prior.lengthScaleM() / 3);
        double apartM = prior.lengthScaleM() / 2;
        List<Spot> chosen = thin(spots, apartM);
        while (chosen.size() > MAX_QUERY_POINTS) {
            apartM *= 1.2;
            chosen = thin(spots, apartM);
        }
        queryPoints = chosen;
    }

    private static List<Spot> thin(List<Spot> spots, double apartM) {
        List<Spot> kept = new ArrayList<>();
        for (Spot spot : spots) {
            boolean clear = true;
            for (int i = kept.size() - 1; clear && i >= 0; i--) {
                clear = kept.get(i).squareDistanceM2(spot.xM(), spot.yM()) >= 0.7 * apartM * apartM;
            }
            if (clear) {
                kept.add(spot);
            }
        }
        return kept;
    }

    synchronized List<Cell> cells() {
        if (cells == null) {
            cells = new ArrayList<>();
            SpotIndex index = new SpotIndex(spots, prior.lengthScaleM());
            double cellM = prior.lengthScaleM() / CELLS_PER_LENGTH_SCALE;
            int reach = (int) (RADIUS * CELLS_PER_LENGTH_SCALE);
            for (int row = -reach; row <= reach; row++) {
                for (int column = -reach; column <= reach; column++) {
                    double xM = centreM.x() + column * cellM;
                    double yM = centreM.y() + row * cellM;
                    int[] near = index.within(xM, yM, 1.2 * prior.lengthScaleM());
                    if (near.length > 0) {
                        Kriging fit =
                                Kriging.at(prior, xM, yM, Arrays.stream(near).mapToObj(spots::get), GIVEN);
                        double variance = fit.variance() + MIN_VARIANCE;
                        if (variance < MAX_VARIANCE) {
                            cells.add(new Cell(column, row, fit.meanUt(), 1 / variance, Math.log(variance)));
                        }
                    }
                }
            }
        }
        return cells;
    }
}
