package org.lodestream.selfsurvey;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.lodestream.magneticmap.Cholesky;

/** Predicts the reading at one spot from a few others: mean = ȳ + kᵀ K⁻¹ (y - ȳ), for each axis alone. */
final class Kriging {
    /** Lets the field's level differ from the mean of the readings. */
    private static final double LEVEL_VARIANCE = 2;

    /** The kernel's spread counts as this many readings against the spread that is seen nearby. */
    private static final double PRIOR_READINGS = 10;

    private final Kernel kernel;
    private final Spot target;
    private final List<Spot> given;
    private final int size;
    private final double[] weights;
    private final double[][] loads;
    private final double[] meanUt = new double[3];
    private final double variance;
    private final double roughness;
    private final double levelWeight;

    Kriging(Kernel kernel, Spot target, List<Spot> given) {
        this.kernel = kernel;
        this.target = target;
        this.given = given;
        size = given.size();
        double noise = kernel.noiseRatio() * kernel.noiseRatio();
        DMatrixRMaj root = new DMatrixRMaj(size, size);
        double[] toTarget = new double[size];
        for (int i = 0; i < size; i++) {
            toTarget[i] = covariance(given.get(i), target);
            for (int j = 0; j <= i; j++) {
                root.data[i * size + j] = covariance(given.get(i), given.get(j)) + (i == j ? noise : 0);
            }
        }
        Cholesky.factorInPlace(root);
        weights = solve(root, toTarget);
        variance = covariance(target, target) + noise - dot(weights, toTarget);
        loads = new double[3][];
        double chiSquare = 0;
        for (int axis = 0; axis < 3; axis++) {
            double[] offUt = new double[size];
            for (int i = 0; i < size; i++) {
                offUt[i] = given.get(i).siteUt().get(axis);
                meanUt[axis] += offUt[i] / size;
            }
            for (int i = 0; i < size; i++) {
                offUt[i] -= meanUt[axis];
            }
            loads[axis] = solve(root, offUt);
            meanUt[axis] += dot(weights, offUt);
            chiSquare += dot(loads[axis], offUt) / (kernel.spreadUt(axis) * kernel.spreadUt(axis));
        }
        roughness = (PRIOR_READINGS + chiSquare) / (PRIOR_READINGS + 3 * (size - 1));
        levelWeight = (1 - Arrays.stream(weights).sum()) / size;
    }

    double meanUt(int axis) {
        return meanUt[axis];
    }

    double residualUt(int axis) {
        return target.siteUt().get(axis) - meanUt[axis];
    }

    /** As a share of the field's. */
    double variance() {
        return variance;
    }

    /** Steel makes the field rough in one place and smooth in the next, so this follows the readings nearby. */
    double sigmaUt(int axis) {
        return kernel.spreadUt(axis) * Math.sqrt(variance * roughness);
    }

    double chiSquare() {
        double sum = 0;
        for (int axis = 0; axis < 3; axis++) {
            sum += residualUt(axis) * residualUt(axis) / (sigmaUt(axis) * sigmaUt(axis));
        }
        return sum;
    }

    /** The negative log-likelihood of the target's reading, under the heavy tails of Student's t with 6 degrees of freedom. */
    double cost() {
        return Math.log(sigmaUt(0) * sigmaUt(1) * sigmaUt(2)) + 4.5 * Math.log1p(chiSquare() / 6);
    }

    /** The mean's derivative by a given reading. */
    double weight(int index) {
        return weights[index] + levelWeight;
    }

    /** The mean's derivatives by the x and y of each given spot, and last of the target: [spot][2 * axis + direction]. */
    double[][] byPlace() {
        double[][] derivatives = new double[size + 1][6];

        for (int i = 0; i <= size; i++) {
            Spot a = i == size ? target : given.get(i);
            for (int j = 0; j < i; j++) {
                double dxM = a.xM() - given.get(j).xM();
                double dyM = a.yM() - given.get(j).yM();
                double u = kernel.base(dxM, dyM);
                double perM = -1 / (u * u * Math.sqrt(u) * kernel.lengthScaleM() * kernel.lengthScaleM());
                for (int axis = 0; axis < 3; axis++) {
                    // d mean = dkᵀ α - wᵀ dK α, with α = K⁻¹ (y - ȳ) and w = K⁻¹ k
                    double pull = perM
                            * (i == size ? loads[axis][j] : -weights[i] * loads[axis][j] - weights[j] * loads[axis][i]);
                    derivatives[i][2 * axis] += pull * dxM;
                    derivatives[i][2 * axis + 1] += pull * dyM;
                    derivatives[j][2 * axis] -= pull * dxM;
                    derivatives[j][2 * axis + 1] -= pull * dyM;
                }
            }
        }
        return derivatives;
    }

    private double covariance(Spot a, Spot b) {
        double u = kernel.base(a.xM() - b.xM(), a.yM() - b.yM());
        return LEVEL_VARIANCE + 1 / (u * Math.sqrt(u)) + kernel.passCovariance(a.alongM() - b.alongM());
    }

    private double[] solve(DMatrixRMaj root, double[] right) {
        double[] solution = right.clone();
        TriangularSolver_DDRM.solveL(root.data, solution, size);
        TriangularSolver_DDRM.solveTranL(root.data, solution, size);
        return solution;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
