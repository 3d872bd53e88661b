package org.lodestream.selfsurvey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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

    private static final int MAX_PROBES = 70;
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
    final List<Spot> probes;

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
        while (chosen.size() > MAX_PROBES) {
            apartM *= 1.2;
            chosen = thin(spots, apartM);
        }
        probes = chosen;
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
                    Spot here = new Spot(centreM.x() + column * cellM, centreM.y() + row * cellM, -1e9, Vector3.ZERO);
                    int[] near = index.within(here.xM(), here.yM(), 1.2 * prior.lengthScaleM());
                    if (near.length > 0) {
                        Kriging fit = new Kriging(
                                prior,
                                here,
                                Arrays.stream(near)
                                        .mapToObj(spots::get)
                                        .sorted(Comparator.comparingDouble(
                                                spot -> spot.squareDistanceM2(here.xM(), here.yM())))
                                        .limit(GIVEN)
                                        .toList());
                        double variance = fit.variance() + MIN_VARIANCE;
                        if (variance < MAX_VARIANCE) {
                            cells.add(new Cell(
                                    column,
                                    row,
                                    new Vector3(fit.meanUt(0), fit.meanUt(1), fit.meanUt(2)),
                                    1 / variance,
                                    Math.log(variance)));
                        }
                    }
                }
            }
        }
        return cells;
    }
}
