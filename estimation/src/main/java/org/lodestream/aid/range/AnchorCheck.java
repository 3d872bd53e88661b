package org.lodestream.aid.range;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Angles;
import org.lodestream.records.Text;

/**
 * Looks for one anchor that is not where the map has it. The filter cannot: it bends the pose to an anchor that was wrong from the start, and
 * takes the others' misfit for walls. So here each epoch has a place of its own, and each anchor in turn is set free.
 */
final class AnchorCheck {
    /** The unknowns. Each epoch's shift along x and y follows them. */
    private static final int SCALE = 0;

    private static final int BIAS = 1;
    private static final int ANCHOR_X = 2;
    private static final int EPOCHS = 4;

    private static final int MIN_RANGES = 32;
    private static final int STEPS = 14;

    /** By how much the cost must fall when the anchor is set free, and by how much more than for any other. */
    private static final double DECISIVE_COST = 40;

    private static final double LEADING_COST = 15;

    /** A smaller move, in sigmas of a range, is within what reflections and a rough survey do. */
    private static final double MIN_MOVE_SIGMAS = 4;

    private static final double MIN_FITTING_SHARE = 0.8;

    /** From one direction, a wall looks like a move. This is the angle that the epochs must span at the anchor. */
    private static final double MIN_SPAN_RAD = 0.6;

    /** An anchor that has moved so far, and the tag's errors that go with that. */
    record Finding(int anchorId, double movedM, double scale, double biasM) {}

    /** The fitting share and the sigma are of the watched anchor's ranges. */
    private record Fit(Finding finding, double cost, double fittingShare, double sigmaM) {}

    private final List<RangeEpochs.Entry> entries;
    private final Map<Integer, RangeAnchor> anchors;
    private final Tag tag;
    private final double noiseInflation;
    private final List<Integer> epochs;
    private final double reachM;

    private AnchorCheck(List<RangeEpochs.Entry> entries, AnchorMap map, Tag tag, double noiseInflation) {
        this.entries = entries;
        anchors = map.anchors();
        this.tag = tag;
        this.noiseInflation = noiseInflation;
        epochs = entries.stream().map(RangeEpochs.Entry::epoch).distinct().toList();
        reachM = 0.1
                + entries.stream()
                        .mapToDouble(RangeEpochs.Entry::rangeM)
                        .map(Math::abs)
                        .average()
                        .orElseThrow();
    }

    /** Null if there are too few ranges. */
    static @Nullable AnchorCheck of(List<RangeEpochs.Entry> all, AnchorMap map, Tag tag, double noiseInflation) {
        Map<Integer, Long> sizes =
                all.stream().collect(Collectors.groupingBy(RangeEpochs.Entry::epoch, Collectors.counting()));
        // Two ranges fit some place whatever the anchors.
        List<RangeEpochs.Entry> entries = all.stream()
                .filter(entry -> sizes.getOrDefault(entry.epoch(), 0L) > 2
                        && map.anchors().containsKey(entry.anchorId()))
                .toList();
        return entries.size() < MIN_RANGES ? null : new AnchorCheck(entries, map, tag, noiseInflation);
    }

    /** Whether the ranges put the anchor where the map does. If another has been found to have moved, they are judged without that one. */
    boolean isInPlace(int anchorId, @Nullable Finding other) {
        if (entries.stream().filter(entry -> entry.anchorId() == anchorId).count() < MIN_RANGES / 4) {
            return false;
        }

        if (other != null) {
            return fit(other.anchorId, anchorId).fittingShare >= MIN_FITTING_SHARE;
        }
        Fit free = fit(anchorId, anchorId);
        return free.finding.movedM < MIN_MOVE_SIGMAS / 2 * free.sigmaM && free.fittingShare >= MIN_FITTING_SHARE;
    }

    /**
     * The anchor that clearly explains the ranges, if any. It is two, the likelier first, where either would do and two others are left to track by:
     * among four in a rectangle, one that slides along a side looks like its neighbour sliding the other way.
     */
    List<Finding> find() {
        double mappedCost = fit(-1, -1).cost;
        if (mappedCost < DECISIVE_COST + entries.size() / 2.0) {
            return List.of();
        }
        List<Fit> fits = entries.stream()
                .map(RangeEpochs.Entry::anchorId)
                .distinct()
                .map(id -> fit(id, id))
                .sorted(Comparator.comparingDouble(Fit::cost))
                .toList();
        Fit best = fits.get(0);
        List<Finding> suspects = fits.stream()
                .filter(fit -> fit.cost <= best.cost + LEADING_COST)
                .map(Fit::finding)
                .toList();
        boolean clear = (suspects.size() == 1 ? fits.size() > 1 : suspects.size() == 2 && fits.size() > 3)
                && best.cost < mappedCost - DECISIVE_COST
                && best.fittingShare >= MIN_FITTING_SHARE
                && best.finding.movedM > MIN_MOVE_SIGMAS * best.sigmaM
                && spanRad(best.finding.anchorId) > MIN_SPAN_RAD;
        return clear ? suspects : List.of();
    }

    /** What {@link #find} has found, for an operator. */
    static String describe(List<Finding> suspects) {
        return Text.format(
                "%s has moved by about %.1f m or is walled in, and %s left out",
                suspects.stream().map(each -> "anchor " + each.anchorId).collect(Collectors.joining(" or ")),
                suspects.get(0).movedM,
                suspects.size() == 1 ? "is" : "both are");
    }

    private double spanRad(int anchorId) {
        Vector3 atM = requireNonNull(anchors.get(anchorId)).positionM();
        double[] bearingsRad = entries.stream()
                .filter(entry -> entry.anchorId() == anchorId)
                .mapToDouble(entry ->
                        Math.atan2(entry.tagM().y() - atM.y(), entry.tagM().x() - atM.x()))
                .toArray();
        DoubleSummaryStatistics span = DoubleStream.of(bearingsRad)
                .map(each -> Angles.wrap(each - bearingsRad[0]))
                .summaryStatistics();
        return span.getMax() - span.getMin();
    }

    /** Reweighted Gauss-Newton steps, the first of which take the ranges for vaguer than they are. */
    private Fit fit(int freeId, int watchedId) {
        int size = EPOCHS + 2 * epochs.size();
        double[] values = new double[size];
        DMatrixRMaj normal = new DMatrixRMaj(size, size);
        DMatrixRMaj slope = new DMatrixRMaj(size, 1);
        DMatrixRMaj step = new DMatrixRMaj(size, 1);
        double cost = 0;
        DoubleSummaryStatistics fitting = new DoubleSummaryStatistics();
        double watchedSigmaM = 0;
        for (int pass = 0; pass < STEPS; pass++) {
            normal.zero();
            cost = 0;
            fitting = new DoubleSummaryStatistics();
            for (int i = 0; i < size; i++) {
                double sigma = i == SCALE ? tag.scaleSigma() : i == BIAS ? tag.biasSigmaM() : reachM / 2;
                normal.set(i, i, 1 / (sigma * sigma));
                slope.set(i, -values[i] / (sigma * sigma));
                cost += Math.pow(values[i] / sigma, 2);
            }
            double vagueM = pass < STEPS / 2 ? reachM / (4 << pass) : 0;
            for (RangeEpochs.Entry entry : entries) {
                RangeAnchor anchor = requireNonNull(anchors.get(entry.anchorId()));
                double free = entry.anchorId() == freeId ? 1 : 0;
                int shift = EPOCHS + 2 * epochs.indexOf(entry.epoch());
                RangeResidual equation = RangeResidual.of(
                        entry.rangeM(),
                        anchor.positionM().plus(new Vector3(values[ANCHOR_X], values[ANCHOR_X + 1], 0).times(free)),
                        entry.tagM().plus(new Vector3(values[shift], values[shift + 1], 0)),
                        Vector3.ZERO,
                        values[SCALE],
                        values[BIAS]);
                double varianceM2 = tag.varianceM2(noiseInflation * entry.sigmaM(), anchor) + vagueM * vagueM;
                RangeLikelihood likelihood =
                        RangeLikelihood.of(equation.residual().value(), varianceM2, tag.wallShare(), tag.wallExcessM());
                Vector3 way = equation.residual().byPosition();
                likelihood.addTo(
                        normal,
                        slope,
                        new int[] {SCALE, BIAS, ANCHOR_X, ANCHOR_X + 1, shift, shift + 1},
                        equation.distanceM(),
                        1,
                        -free * way.x(),
                        -free * way.y(),
                        way.x(),
                        way.y());
                cost += likelihood.cost() - Math.log(varianceM2);
                if (entry.anchorId() == watchedId) {
                    fitting.accept(Math.pow(equation.residual().value(), 2) <= 9 * varianceM2 ? 1 : 0);
                    watchedSigmaM = Math.sqrt(varianceM2);
                }
            }
            CommonOps_DDRM.solveSPD(normal, slope, step);
            Arrays.setAll(values, i -> values[i] + step.get(i));
        }
        return new Fit(
                new Finding(freeId, Math.hypot(values[ANCHOR_X], values[ANCHOR_X + 1]), values[SCALE], values[BIAS]),
                cost,
                fitting.getAverage(),
                watchedSigmaM);
    }
}
