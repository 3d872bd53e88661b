package org.lodestream.magneticmap;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.lodestream.geometry.Vector3;

/**
 * Estimates each survey robot's hard-iron bias. The field stays with the site while the bias turns with the robot,
 * so passes at different headings separate them. On a level floor nothing separates the vertical parts: the first
 * robot's vertical bias stays in the map, and the others' are measured from it.
 */
final class HardIron {
    /** Weak enough to leave any observed bias alone, and still settle one that a straight drive cannot show. */
    private static final double PRIOR_INFORMATION = 0.1;

    private static final int MAX_PATCHES_PER_ROBOT = 60;

    private final LocalProcess.Prior prior;
    private final int unknowns;
    private final DMatrixRMaj information;
    private final DMatrixRMaj weightedSum;

    private HardIron(LocalProcess.Prior prior, int robots) {
        this.prior = prior;
        unknowns = 3 * robots;
        information = CommonOps_DDRM.identity(unknowns);
        CommonOps_DDRM.scale(PRIOR_INFORMATION, information);
        information.set(2, 2, 1e12);
        weightedSum = new DMatrixRMaj(unknowns, 1);
    }

    /** Generalised least squares on y = B(p) + R(yaw) b, with the field B marginalised patch by patch. */
    static List<Vector3> estimate(Survey survey, LocalProcess.Prior prior) {
        int robots = survey.robotIds().size();
        HardIron fit = new HardIron(prior, robots);
        // Patches with the most varied headings and robots tell the most.
        Survey.byCell(survey.points(), 6 * prior.lengthScaleM()).stream()
                .sorted(Comparator.comparingDouble(HardIron::sameness))
                .limit((long) MAX_PATCHES_PER_ROBOT * robots)
                .forEachOrdered(fit::addPatch);
        DMatrixRMaj bias = new DMatrixRMaj(fit.unknowns, 1);
        CommonOps_DDRM.solve(fit.information, fit.weightedSum, bias);
        return IntStream.range(0, robots)
                .mapToObj(r -> new Vector3(bias.get(3 * r), bias.get(3 * r + 1), bias.get(3 * r + 2)))
                .toList();
    }

    private static double sameness(List<Survey.Point> patch) {
        Survey.Point mean = Survey.mean(patch);
        return Math.hypot(mean.cos(), mean.sin())
                - patch.stream().mapToInt(Survey.Point::robot).distinct().count();
    }

    private void addPatch(List<Survey.Point> patch) {
        List<List<Survey.Point>> cells = Survey.byCell(patch, prior.cellM());
        List<Survey.Point> means = cells.stream().map(Survey::mean).toList();
        LocalProcess process = new LocalProcess(prior, means);
        // Differences between cells. The patch's level is unknown, so it is taken out of both sides.
        double[][] design = new double[unknowns][];
        for (int k = 0; k < unknowns; k++) {
            int unknown = k;
            List<Vector3> effects =
                    cells.stream().map(cell -> meanEffect(cell, unknown)).toList();
            Vector3 level = Vector3.mean(effects);
            design[k] = process.whiten(i -> effects.get(i).minus(level));
        }
        Vector3 levelUt = Survey.mean(means).siteUt();
        add(design, process.whiten(i -> means.get(i).siteUt().minus(levelUt)));
        for (int i = 0; i < cells.size(); i++) {
            addPassesWithin(cells.get(i), means.get(i).siteUt());
        }
    }

    /** Differences between passes through one cell, which averaging would hide. */
    private void addPassesWithin(List<Survey.Point> cell, Vector3 meanUt) {
        double fieldSpread = 0.5 * prior.cellM() / prior.lengthScaleM();
        double weight = 1 / (Math.hypot(prior.noiseRatio(), fieldSpread) * Math.sqrt(cell.size()));
        double[][] design = new double[unknowns][];
        for (int k = 0; k < unknowns; k++) {
            int unknown = k;
            Vector3 level = meanEffect(cell, k);
            design[k] =
                    flatten(cell, point -> effect(point, unknown).minus(level).times(weight));
        }
        add(design, flatten(cell, point -> point.siteUt().minus(meanUt).times(weight)));
    }

    private static double[] flatten(List<Survey.Point> points, Function<Survey.Point, Vector3> vectors) {
        return points.stream()
                .map(vectors)
                .flatMapToDouble(v -> DoubleStream.of(v.x(), v.y(), v.z()))
                .toArray();
    }

    private void add(double[][] design, double[] observed) {
        DMatrixRMaj transposed = new DMatrixRMaj(design);
        CommonOps_DDRM.multAddTransB(transposed, transposed, information);
        CommonOps_DDRM.multAdd(transposed, new DMatrixRMaj(observed), weightedSum);
    }

    private static Vector3 meanEffect(List<Survey.Point> cell, int unknown) {
        return Vector3.mean(cell.stream().map(point -> effect(point, unknown)).toList());
    }

    /** What 1 µT of one bias component adds to a point's field in the site frame. */
    private static Vector3 effect(Survey.Point point, int unknown) {
        return switch (unknown - 3 * point.robot()) {
            case 0 -> new Vector3(point.cos(), point.sin(), 0);
            case 1 -> new Vector3(-point.sin(), point.cos(), 0);
            case 2 -> new Vector3(0, 0, 1);
            default -> Vector3.ZERO;
        };
    }
}
