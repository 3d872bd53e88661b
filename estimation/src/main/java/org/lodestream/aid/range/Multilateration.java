package org.lodestream.aid.range;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.lodestream.filter.Residual;
import org.lodestream.geometry.Ellipse;
import org.lodestream.geometry.Pose2;
import org.lodestream.geometry.Vector3;

/** Finds every place and heading of the tag that fits some ranges and the path along which they were read. */
final class Multilateration {
    static final int X = 0;
    static final int Y = 1;
    static final int YAW = 2;
    static final int SCALE = 3;
    static final int BIAS = 4;
    private static final int UNKNOWNS = 5;
    private static final int[] ALL = {X, Y, YAW, SCALE, BIAS};

    private static final int SEED_ANCHORS = 4;
    private static final int MAX_STEPS = 30;
    private static final int VAGUE_STEPS = 4;

    /** The offset is where the tag was, from where it is now and along the body's present axes. */
    record Range(RangeAnchor anchor, double rangeM, Vector3 offsetM, double varianceM2) {}

    /** A local minimum of the cost, with its covariance, and the ranges that fit it as ranges in clear sight do. */
    @SuppressWarnings("ArrayRecordComponent")
    record Solution(double[] values, DMatrixRMaj covariance, double cost, List<Range> fitting) {
        Pose2 pose() {
            return new Pose2(values[X], values[Y], values[YAW]);
        }

        double sigmaM() {
            return Ellipse.majorSigma(covariance.get(X, X), covariance.get(X, Y), covariance.get(Y, Y));
        }

        double distanceM(Solution other) {
            return Math.hypot(values[X] - other.values[X], values[Y] - other.values[Y]);
        }
    }

    private final List<Range> ranges;
    private final Tag tag;
    private final double heightM;

    /** A robot is likelier to be among the anchors than far outside. That is far too weak to choose between mirror images. */
    private final Vector3 middleM;

    final double siteSigmaM;

    /** Of the anchors that were heard. */
    final AnchorLine line;

    /** The ranges come newest first, and the height is the tag's. */
    Multilateration(List<Range> ranges, AnchorMap map, Tag tag, double heightM) {
        this.ranges = ranges;
        this.tag = tag;
        this.heightM = heightM;
        middleM = Vector3.mean(map.anchors().values().stream()
                .map(anchor -> level(anchor.positionM()))
                .toList());
        siteSigmaM = 1
                + ranges.stream()
                        .mapToDouble(range -> range.rangeM
                                + level(range.anchor.positionM()).minus(middleM).norm())
                        .max()
                        .orElseThrow();
        line = AnchorLine.through(ranges.stream()
                .map(range -> level(range.anchor.positionM()))
                .distinct()
                .toList());
    }

    private double[] mirrorImage(Solution solution) {
        Pose2 image = line.mirrorImage(solution.pose());
        return new double[] {image.xM(), image.yM(), image.yawRad(), solution.values[SCALE], solution.values[BIAS]};
    }

    private static Vector3 level(Vector3 pointM) {
        return new Vector3(pointM.x(), pointM.y(), 0);
    }

    /** The best comes first. Several may be the same. */
    List<Solution> solve() {
        int headings = ranges.stream().anyMatch(range -> range.offsetM.norm() > 0.01) ? 4 : 1;
        List<Solution> solutions = new ArrayList<>();
        for (Vector3 seedM : seedsM()) {
            for (int i = 0; i < headings; i++) {
                solutions.add(descend(new double[] {seedM.x(), seedM.y(), i * Math.PI / 2, 0, 0}, VAGUE_STEPS));
            }
        }
        Comparator<Solution> byCost = Comparator.comparingDouble(Solution::cost);
        // Walls give the cost many minima, so the seeds may miss the image of the best.
        Solution best = Collections.min(solutions, byCost);
        Solution image = descend(mirrorImage(best), 0);
        solutions.add(image);
        if (image.cost < best.cost) {
            solutions.add(descend(mirrorImage(image), 0));
        }
        solutions.sort(byCost);
        return solutions;
    }

    /** Both crossings of each pair of circles, or with one anchor a point of its circle. */
    private List<Vector3> seedsM() {
        Set<Integer> seen = new HashSet<>();
        List<Range> newest = ranges.stream()
                .filter(range -> seen.add(range.anchor.id()))
                .limit(SEED_ANCHORS)
                .toList();
        List<Vector3> seedsM = new ArrayList<>();
        for (int i = 0; i < newest.size(); i++) {
            Vector3 fromM = level(newest.get(i).anchor.positionM());
            double radiusM = radiusM(newest.get(i));
            for (int j = newest.size() == 1 ? 0 : i + 1; j < newest.size(); j++) {
                Vector3 baseM = (i == j ? middleM : level(newest.get(j).anchor.positionM())).minus(fromM);
                double apartM = Math.max(0.01, baseM.norm());
                double otherM = i == j ? 0 : radiusM(newest.get(j));
                double cos = (radiusM * radiusM + apartM * apartM - otherM * otherM) / (2 * radiusM * apartM);
                // A start on the line between two anchors would stay on it.
                double angleRad = Math.acos(Math.max(-0.99, Math.min(0.99, cos)));
                for (int side = -1; side <= 1; side += 2) {
                    Vector3 seedM = fromM.plus(
                            new Vector3(radiusM, 0, 0).yawed(Math.atan2(baseM.y(), baseM.x()) + side * angleRad));
                    if (seedsM.stream().allMatch(other -> other.minus(seedM).norm() > 0.1 * radiusM)) {
                        seedsM.add(seedM);
                    }
                }
            }
        }
        return seedsM;
    }

    private double radiusM(Range range) {
        double aboveM = range.anchor.hasHeight() ? range.anchor.positionM().z() - heightM : 0;
        return Math.sqrt(Math.max(0.01, range.rangeM * range.rangeM - aboveM * aboveM));
    }

    /** Reweighted Gauss-Newton steps. The first take the ranges for vaguer than they are, or a rough start would make outliers of them. */
    private Solution descend(double[] start, int vagueSteps) {
        double[] values = start;
        for (int pass = 0; pass < vagueSteps; pass++) {
            values = linearise(values, 0.2 / (1 << pass)).moved(1);
        }
        Linearised best = linearise(values, 0);
        double share = 1;
        for (int pass = vagueSteps; pass < MAX_STEPS && share * best.gain > 0.01; pass++) {
            // Near the line between two anchors, a whole step overshoots.
            Linearised next = linearise(best.moved(share), 0);
            boolean better = next.at.cost < best.at.cost;
            share = better ? Math.min(1, 2 * share) : share / 4;
            best = better ? next : best;
        }
        return best.at;
    }

    /** A Gauss-Newton step from some values, and by how much it should lower the cost. */
    private record Linearised(Solution at, DMatrixRMaj step, double gain) {
        double[] moved(double share) {
            double damped = share * Math.min(1, 0.8 / Math.abs(step.get(YAW)));
            return IntStream.of(ALL)
                    .mapToDouble(i -> at.values[i] + damped * step.get(i))
                    .toArray();
        }
    }

    private Linearised linearise(double[] values, double vagueShare) {
        double[] priorMeans = {middleM.x(), middleM.y(), values[YAW], 0, 0};
        double[] priorSigmas = {siteSigmaM, siteSigmaM, 2 * Math.PI, tag.scaleSigma(), tag.biasSigmaM()};
        DMatrixRMaj normal = new DMatrixRMaj(UNKNOWNS, UNKNOWNS);
        DMatrixRMaj slope = new DMatrixRMaj(UNKNOWNS, 1);
        List<Range> fitting = new ArrayList<>();
        double cost = 0;
        for (int i = 0; i < UNKNOWNS; i++) {
            double sigmas = (priorMeans[i] - values[i]) / priorSigmas[i];
            normal.set(i, i, 1 / (priorSigmas[i] * priorSigmas[i]));
            slope.set(i, sigmas / priorSigmas[i]);
            cost += sigmas * sigmas;
        }
        for (Range range : ranges) {
            cost += add(range, values, vagueShare, normal, slope, fitting);
        }
        if (!CommonOps_DDRM.invertSPD(normal, normal)) {
            throw new ArithmeticException("the ranges' normal equations are not positive definite");
        }
        DMatrixRMaj step = CommonOps_DDRM.mult(normal, slope, null);
        return new Linearised(new Solution(values, normal, cost, fitting), step, CommonOps_DDRM.dot(step, slope));
    }

    private double add(
            Range range,
            double[] values,
            double vagueShare,
            DMatrixRMaj normal,
            DMatrixRMaj slope,
            List<Range> fitting) {
        RangeResidual equation = RangeResidual.of(
                range.rangeM,
                range.anchor.positionM(),
                new Vector3(values[X], values[Y], heightM),
                range.offsetM.yawed(values[YAW]),
                values[SCALE],
                values[BIAS]);
        Residual residual = equation.residual();
        double varianceM2 = range.varianceM2 + Math.pow(vagueShare * (range.rangeM + 4 * range.offsetM.norm()), 2);
        RangeLikelihood likelihood =
                RangeLikelihood.of(residual.value(), varianceM2, tag.wallShare(), tag.wallExcessM());
        likelihood.addTo(
                normal,
                slope,
                ALL,
                residual.byPosition().x(),
                residual.byPosition().y(),
                residual.byAttitude().z(),
                equation.distanceM(),
                1);
        if (residual.value() * residual.value() <= 9 * varianceM2) {
            fitting.add(range);
        }
        return likelihood.cost();
    }
}
