package org.lodestream.stage.window;

import static org.lodestream.stage.window.Hypothesis.SIZE;
import static org.lodestream.stage.window.Hypothesis.X;
import static org.lodestream.stage.window.Hypothesis.Y;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.FieldReading;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.numerics.RobustLoss;

/** Fits a hypothesis to a window by robust Gauss-Newton, below the grid spacing, with a covariance from the fit. */
final class Refinement {
    private static final int MAX_ITERATIONS = 10;
    private static final double SMALL_STEP_SIGMAS = 1;

    /** The errors are taken to have heavy tails, so that a disturbance counts little. */
    private static final RobustLoss LOSS = new RobustLoss.StudentT(5, 3);

    /** The 99.5 % point of chi-square with three degrees of freedom. */
    private static final double OUTLIER = 12.8;

    /** A map's errors stay alike over this share of its length scale, so closer points are not independent. */
    private static final double INDEPENDENT_SHARE = 1;

    /**
     * What a fit needs beside the map and the points.
     *
     * @param stepM between the points
     * @param mapShare of the variance that the map states
     */
    record Terms(double noiseUt, Vector3 armM, double stepM, double mapShare) {}

    private final MagneticMap map;
    private final double mapShare;
    private final double noiseUt2;
    private final Vector3 armM;
    private final List<Waypoint> points;
    private final double pointWeight;
    private final boolean weighs;
    private final double featurelessCost;

    private final FieldReading field = new FieldReading();
    private final double[][] jacobian = new double[3][SIZE];
    private final DMatrixRMaj information = new DMatrixRMaj(SIZE, SIZE);
    private final DMatrixRMaj gradient = new DMatrixRMaj(SIZE, 1);

    /** The points come oldest first. */
    Refinement(MagneticMap map, Terms terms, List<Waypoint> points) {
        this(map, terms, points, true);
    }

    /** Unless it weighs, a fit's evidence is NaN. That saves a quarter of the work where no fit is compared with another. */
    Refinement(MagneticMap map, Terms terms, List<Waypoint> points, boolean weighs) {
        this.weighs = weighs;
        this.map = map;
        noiseUt2 = terms.noiseUt * terms.noiseUt;
        armM = terms.armM;
        mapShare = terms.mapShare;
        this.points = points;
        pointWeight = Math.min(1, terms.stepM / (INDEPENDENT_SHARE * map.lengthScaleM()));
        featurelessCost = weighs ? featurelessCost() : Double.NaN;
    }

    /** For a fit whose evidence is compared with that of others. */
    Fit refine(Hypothesis start, Hypothesis prior) {
        return refine(start, prior, 0);
    }

    /** For a fit that is only followed: a step too small to change the verdict is taken without looking again. */
    Fit follow(Hypothesis start, Hypothesis prior) {
        return refine(start, prior, SMALL_STEP_SIGMAS);
    }

    private Fit refine(Hypothesis start, Hypothesis prior, double uncheckedSigmas) {
        Hypothesis hypothesis = start.copy();
        DMatrixRMaj step = new DMatrixRMaj(SIZE, 1);
        Fit fit = linearise(hypothesis, prior);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            CommonOps_DDRM.mult(-1, fit.covariance(), gradient, step);
            double size = Math.sqrt(Math.max(0, -CommonOps_DDRM.dot(step, gradient)));
            if (size < 0.1) {
                break;
            }
            // The map is only linear within a fraction of its length scale.
            double share = Math.min(1, 0.4 * map.lengthScaleM() / Math.max(1e-9, Math.hypot(step.get(X), step.get(Y))));
            for (int k = 0; k < SIZE; k++) {
                hypothesis.values[k] += share * step.get(k);
            }
            if (size < uncheckedSigmas) {
                break;
            }
            fit = linearise(hypothesis, prior);
        }
        return fit;
    }

    /** The start, with the bias that best explains the readings there. A far-off bias would make every point an outlier. */
    Hypothesis withBestBias(Hypothesis start) {
        PathWalk walk = new PathWalk(start, armM);
        Vector3 sumUt = Vector3.ZERO;
        int count = 0;
        for (int i = points.size() - 1; i >= 0; i--) {
            if (map.read(walk.sensorXM(), walk.sensorYM(), field)) {
                sumUt = sumUt.plus(
                        walk.residualUt(points.get(i), field, jacobian).yawed(-walk.yawRad()));
                count++;
            }
            walk.stepBack(points.get(i));
        }
        Hypothesis biased = start.copy();
        for (int axis = 0; axis < 3; axis++) {
            int k = Hypothesis.BIAS + axis;
            biased.values[k] +=
                    sumUt.get(axis) / (count + noiseUt2 / (pointWeight * start.sigmas[k] * start.sigmas[k]));
        }
        return biased;
    }

    private Fit linearise(Hypothesis hypothesis, Hypothesis prior) {
        information.zero();
        double evidence = 0;
        for (int k = 0; k < SIZE; k++) {
            double weight = 1 / (prior.sigmas[k] * prior.sigmas[k]);
            double offset = hypothesis.values[k] - prior.values[k];
            information.set(k, k, weight);
            gradient.set(k, weight * offset);
            evidence -= k > Hypothesis.YAW ? weight * offset * offset : 0;
        }
        PathWalk walk = new PathWalk(hypothesis, armM);
        int surveyed = 0;
        int inliers = 0;
        int strayPoints = 0;
        int strayLead = 0;
        int soundPoints = 0;
        double chiSquareSum = 0;
        for (int age = 0; age < points.size(); age++) {
            Waypoint point = points.get(points.size() - 1 - age);
            if (map.read(walk.sensorXM(), walk.sensorYM(), field)) {
                Vector3 residualUt = walk.residualUt(point, field, jacobian);
                double chiSquare = accumulate(residualUt);
                evidence += weighs
                        ? pointWeight * (featurelessCost - cost(chiSquare, varianceUt2(0), varianceUt2(2)))
                        : Double.NaN;
                surveyed++;
                chiSquareSum += Math.min(chiSquare, OUTLIER);
                inliers += chiSquare <= OUTLIER ? 1 : 0;
            }
            soundPoints = inliers == age + 1 ? inliers : soundPoints;
            // The stray stretch ends where the points that do not fit lead those that do by the most.
            if (age + 1 - 2 * inliers > strayLead) {
                strayLead = age + 1 - 2 * inliers;
                strayPoints = age + 1;
            }
            walk.stepBack(point);
        }
        for (int j = 0; j < SIZE; j++) {
            for (int k = 0; k < j; k++) {
                information.unsafe_set(k, j, information.unsafe_get(j, k));
            }
        }
        DMatrixRMaj covariance = new DMatrixRMaj(SIZE, SIZE);
        if (!CommonOps_DDRM.invertSPD(information, covariance)) {
            throw new ArithmeticException("the match's information is not positive definite");
        }
        return new Fit(
                hypothesis,
                covariance,
                evidence,
                surveyed / (double) points.size(),
                inliers / Math.max(1.0, surveyed),
                strayPoints,
                soundPoints,
                chiSquareSum / Math.max(1, surveyed),
                map.lengthScaleM());
    }

    /** Adds one point to the lower triangle of the normal equations, and returns its squared error in sigmas. */
    private double accumulate(Vector3 residualUt) {
        double chiSquare = 0;
        for (int axis = 0; axis < 3; axis++) {
            chiSquare += residualUt.get(axis) * residualUt.get(axis) / varianceUt2(axis);
        }
        double weight = pointWeight / Math.max(1, LOSS.inflation(chiSquare));
        double horizontal = weight / varianceUt2(0);
        double vertical = weight / varianceUt2(2);
        double[] x = jacobian[0];
        double[] y = jacobian[1];
        double[] z = jacobian[2];
        for (int j = 0; j < SIZE; j++) {
            double byX = horizontal * x[j];
            double byY = horizontal * y[j];
            double byZ = vertical * z[j];
            gradient.data[j] += byX * residualUt.x() + byY * residualUt.y() + byZ * residualUt.z();

            for (int k = 0; k <= j; k++) {
                information.data[j * SIZE + k] += byX * x[k] + byY * y[k] + byZ * z[k];
            }
        }
        return chiSquare;
    }

    private double varianceUt2(int axis) {
        double sigmaUt = field.valueUt(FieldReading.sigmaChannel(axis));
        return mapShare * sigmaUt * sigmaUt + noiseUt2;
    }

    /** Minus twice the log-likelihood of one point. */
    private static double cost(double chiSquare, double horizontalUt2, double verticalUt2) {
        return LOSS.cost(chiSquare) + Math.log(horizontalUt2 * horizontalUt2 * verticalUt2);
    }

    /** The cost of a point if the readings were a uniform field and a bias, with all the rest noise. */
    private double featurelessCost() {
        int n = points.size();
        double meanXUt = 0;
        double meanYUt = 0;
        double meanZUt = 0;
        for (Waypoint point : points) {
            meanXUt += point.xUt / n;
            meanYUt += point.yUt / n;
            meanZUt += point.zUt / n;
        }
        double meanCos = 0;
        double meanSin = 0;
        double eastUt = 0;
        double northUt = 0;
        double horizontalUt2 = 0;
        double verticalUt2 = 0;
        double yawRad = 0;
        for (Waypoint point : points) {
            yawRad += point.turnRad;
            double cos = Math.cos(yawRad);
            double sin = Math.sin(yawRad);
            double xUt = point.xUt - meanXUt;
            double yUt = point.yUt - meanYUt;
            horizontalUt2 += xUt * xUt + yUt * yUt;
            verticalUt2 += (point.zUt - meanZUt) * (point.zUt - meanZUt);
            eastUt += cos * xUt - sin * yUt;
            northUt += sin * xUt + cos * yUt;
            meanCos += cos / n;
            meanSin += sin / n;
        }
        // Least squares for the uniform field: turning explains |sum R (m - mean m)|² / (n (1 - |mean direction|²)).
        horizontalUt2 -= (eastUt * eastUt + northUt * northUt) / (n * (1.01 - meanCos * meanCos - meanSin * meanSin));
        return cost(3, horizontalUt2 / (2 * n) + noiseUt2, verticalUt2 / n + noiseUt2);
    }
}
