package org.lodestream.aid.range;

import static java.util.Objects.requireNonNull;
import static org.lodestream.aid.range.Multilateration.X;
import static org.lodestream.aid.range.Multilateration.Y;
import static org.lodestream.aid.range.Multilateration.YAW;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Anchor;
import org.lodestream.filter.Belief;
import org.lodestream.filter.PoseMeasurement;
import org.lodestream.geometry.Vector3;
import org.lodestream.integrity.ResetCandidate;
import org.lodestream.records.Angles;
import org.lodestream.stage.Increment;

/** Finds a robot from its ranges. While two places fit, as mirror images do, it offers neither. */
final class RangeRelocalizer {
    /** A place stays in question until its cost is this much over the best's. */
    private static final double DECISIVE_COST = 20;

    /** Only small misfits tell mirror images apart, and an anchor's ranges share those. So each range adds this to what is decisive. */
    private static final double SHARED_COST = 0.5;

    private static final int MIN_RANGES = 6;
    private static final double MIN_FITTING_SHARE = 0.5;

    /** Ranges share their errors, which the solver does not know. */
    private static final double VARIANCE_MARGIN = 3;

    private static final double MAX_YAW_SIGMA_RAD = 0.3;
    private static final double PATIENCE_S = 5;

    /** A place, and the errors of the tag that go with it. */
    record Found(ResetCandidate place, double scale, double biasM) {}

    private final Map<String, AnchorMap> maps;
    private final Tag tag;

    RangeRelocalizer(Map<String, AnchorMap> maps, Tag tag) {
        this.maps = maps;
        this.tag = tag;
    }

    /** Null unless one place fits. While the pose fits too, that place must clearly be another. */
    @Nullable
    Found search(RangeWindow window, double noiseInflation, boolean poseFits, Increment step, Belief belief) {
        String level = "";
        List<Multilateration.Range> ranges = List.of();
        // Some signals pass through a floor, but most come from the robot's own.
        for (Map.Entry<String, AnchorMap> each : maps.entrySet()) {
            List<Multilateration.Range> own = window.ranges(
                    each.getValue(),
                    tag,
                    noiseInflation,
                    belief.filter().model().hasOdometry());
            if (own.size() > ranges.size()) {
                level = each.getKey();
                ranges = own;
            }
        }
        if (ranges.isEmpty()) {
            return null;
        }
        Multilateration problem = new Multilateration(
                ranges,
                requireNonNull(maps.get(level)),
                tag,
                belief.positionM().z() + tag.positionM().z());
        List<Multilateration.Solution> solutions = problem.solve();
        Multilateration.Solution best = solutions.get(0);
        double apartM = 0;
        double apartRad = 0;
        for (Multilateration.Solution other : solutions) {
            if (other.cost() < best.cost() + DECISIVE_COST) {
                apartM = Math.max(apartM, best.distanceM(other));
                apartRad = Math.max(apartRad, Math.abs(Angles.wrap(best.values()[YAW] - other.values()[YAW])));
            }
        }
        double varianceM2 = VARIANCE_MARGIN * best.sigmaM() * best.sigmaM() + apartM * apartM / 2;
        boolean fits = best.fitting().size() >= MIN_FITTING_SHARE * ranges.size();
        if (!fits && ranges.size() >= 4 * MIN_RANGES) {
            // The path is likely to hold a push or a skid.
            window.dropOlderHalf();
        }
        boolean found = fits
                && showsSide(problem.line, solutions, ranges.size())
                && best.fitting().size() >= MIN_RANGES
                && best.fitting().stream()
                                .map(range -> range.anchor().id())
                                .distinct()
                                .count()
                        > 1
                && apartM <= 3 * best.sigmaM()
                && best.sigmaM() < problem.siteSigmaM / 10;
        if (found) {
            double yawVariance = VARIANCE_MARGIN * best.covariance().get(YAW, YAW) + apartRad * apartRad;
            ResetCandidate place = candidate(best, level, varianceM2, yawVariance);
            boolean same = poseFits
                    && belief.distanceM(place.xM(), place.yM())
                            < 3 * Math.sqrt(place.covariance()[0] + belief.sigmaM() * belief.sigmaM());
            return same
                    ? null
                    : new Found(place, best.values()[Multilateration.SCALE], best.values()[Multilateration.BIAS]);
        }
        if (!belief.placed()) {
            belief.placement().guess(new Anchor(best.values()[X], best.values()[Y], varianceM2 + armM2(), step));
        }
        return null;
    }

    /** Whether the ranges show on which side of the anchors' line the best solution, which is the first, lies. */
    private static boolean showsSide(AnchorLine line, List<Multilateration.Solution> solutions, int ranges) {
        Multilateration.Solution best = solutions.get(0);
        return !line.holds(best.pose(), 3 * best.sigmaM())
                && solutions.stream()
                        .filter(other -> other.cost() < best.cost() + DECISIVE_COST + SHARED_COST * ranges)
                        .noneMatch(other -> line.separates(best.pose(), other.pose()));
    }

    private ResetCandidate candidate(
            Multilateration.Solution best, String level, double varianceM2, double yawVariance) {
        boolean headed = yawVariance <= MAX_YAW_SIGMA_RAD * MAX_YAW_SIGMA_RAD;
        Vector3 armM = headed ? tag.positionM().yawed(best.values()[YAW]) : Vector3.ZERO;
        return new ResetCandidate(
                RangePlugin.SOURCE,
                "ranges",
                level,
                best.values()[X] - armM.x(),
                best.values()[Y] - armM.y(),
                headed ? Angles.wrap(best.values()[YAW]) : null,
                PoseMeasurement.diagonal(varianceM2 + armM2() * (headed ? yawVariance : 1), yawVariance),
                PATIENCE_S);
    }

    private double armM2() {
        return tag.armM() * tag.armM();
    }
}
