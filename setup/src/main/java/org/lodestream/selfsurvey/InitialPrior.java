package org.lodestream.selfsurvey;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lodestream.drive.Odometry;
import org.lodestream.drive.Trace;
import org.lodestream.geometry.Vector3;

/** Learns a first {@link FieldPrior} from the vertical field along the path, which needs no heading. */
final class InitialPrior {
    private static final double[] LENGTH_SCALES_M = {0.25, 0.32, 0.4, 0.5, 0.63, 0.8, 1, 1.25, 1.6, 2, 2.5};
    private static final double[] NOISE_RATIOS = {0.03, 0.06, 0.12, 0.25};
    private static final double FIRST_PASS_RATIO = 0.15;
    private static final double STEP_M = 0.2;
    private static final int GIVEN = 10;
    private static final int MAX_TRIALS = 1500;
    private static final double MIN_SPREAD_UT = 0.05;

    private InitialPrior() {}

    static FieldPrior of(List<Trace> drives) {
        List<Spot> spots = new ArrayList<>();
        for (Trace drive : drives) {
            double lastM = Double.NEGATIVE_INFINITY;
            for (Trace.Moment moment : drive.moments()) {
                Odometry at = moment.odometry();
                Vector3 bodyUt = moment.bodyUt();
                if (bodyUt != null && at.travelM() - lastM >= STEP_M) {
                    lastM = at.travelM();
                    spots.add(new Spot(at.xM(), at.yM(), at.travelM(), new Vector3(0, 0, bodyUt.z())));
                }
            }
        }
        int stride = 1 + spots.size() / MAX_TRIALS;
        List<List<Spot>> trials = IntStream.iterate(GIVEN, i -> i < spots.size(), i -> i + stride)
                .mapToObj(i -> spots.subList(i - GIVEN, i + 1))
                .filter(trial -> trial.get(0).alongM() < trial.get(GIVEN).alongM())
                .toList();
        FieldPrior best = new FieldPrior(1, FIRST_PASS_RATIO, NOISE_RATIOS[0], 1, 1);
        double leastCost = Double.POSITIVE_INFINITY;
        for (double lengthM : LENGTH_SCALES_M) {
            for (double noise : NOISE_RATIOS) {
                FieldPrior unit = new FieldPrior(lengthM, 0, noise, 1, 1);
                List<Kriging> fits = trials.stream()
                        .map(trial -> new Kriging(unit, trial.get(GIVEN), trial.subList(0, GIVEN)))
                        .toList();
                // Laplace errors, whose best scale is their mean size, so that one steel beam does not decide.
                double spreadUt = Math.max(
                        MIN_SPREAD_UT,
                        1.25
                                * fits.stream()
                                        .mapToDouble(fit -> Math.abs(fit.residualUt(2)) / Math.sqrt(fit.variance()))
                                        .average()
                                        .orElse(1));
                double cost = Math.log(spreadUt)
                        + fits.stream()
                                .mapToDouble(fit -> Math.log(fit.variance()) / 2)
                                .average()
                                .orElse(0);
                if (cost < leastCost) {
                    leastCost = cost;
                    best = new FieldPrior(lengthM, FIRST_PASS_RATIO, noise, spreadUt / Math.sqrt(2), spreadUt);
                }
            }
        }
        return best;
    }
}
