package org.lodestream.selfsurvey;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.leastsquares.Term;
import org.lodestream.magneticmap.FieldKernel;
import org.lodestream.numerics.Cholesky;
import org.lodestream.numerics.RobustLoss;

/**
 * Predicts the reading at one spot from a few others: mean = ȳ + kᵀ K⁻¹ (y - ȳ). The horizontal field is the gradient of a
 * potential, so how it changes along a pass tells on which side another pass lies.
 */
final class Kriging {
    /** Lets the field's level differ from the mean of the readings. */
    private static final double LEVEL_VARIANCE = 2;

    /** The kernel's spread counts as this many readings against the spread that is seen nearby. */
    private static final double PRIOR_READINGS = 10;

    /** So far along the path from every reading that it shares the error of none. */
    private static final double OFF_EVERY_PASS_M = -1e9;

    private static final RobustLoss LOSS = new RobustLoss.StudentT(6, 3);

    private final FieldPrior prior;
    private final Spot target;
    private final List<Spot> given;
    private final int size;
    private final Part horizontal;
    private final Part vertical;
    private final double roughness;

    Kriging(FieldPrior prior, Spot target, List<Spot> given) {
        this.prior = prior;
        this.target = target;
        this.given = given;
        size = given.size();
        horizontal = new Part(0, 2);
        vertical = new Part(2, 1);
        for (int i = 0; i <= size; i++) {
            for (int j = 0; j <= i; j++) {
                setCovariance(i, j);
            }
        }
        roughness = (PRIOR_READINGS + horizontal.solve() + vertical.solve()) / (PRIOR_READINGS + 3 * (size - 1));
    }

    /** Predicts the field at a place that lies on no pass, from so many of the nearest candidates. */
    static Kriging at(FieldPrior prior, double xM, double yM, Stream<Spot> candidates, int most) {
        return new Kriging(
                prior,
                new Spot(xM, yM, OFF_EVERY_PASS_M, Vector3.ZERO),
                candidates
                        .sorted(Comparator.comparingDouble(spot -> spot.squareDistanceM2(xM, yM)))
                        .limit(most)
                        .toList());
    }

    /** The target comes after the given ones. */
    private Spot spot(int index) {
        return index == size ? target : given.get(index);
    }

    private void setCovariance(int i, int j) {
        FieldKernel.Covariance field =
                FieldKernel.between(prior.lengthScaleM(), spot(i).xM() - spot(j).xM(), spot(i).yM() - spot(j).yM());
        double same = LEVEL_VARIANCE
                + field.isotropic()
                + prior.passCovariance(spot(i).alongM() - spot(j).alongM())
                + (i == j ? prior.noiseRatio() * prior.noiseRatio() : 0);
        vertical.joint.unsafe_set(i, j, same);
        horizontal.joint.unsafe_set(2 * i, 2 * j, same + field.xx());
        horizontal.joint.unsafe_set(2 * i + 1, 2 * j, field.xy());
        horizontal.joint.unsafe_set(2 * i, 2 * j + 1, field.xy());
        horizontal.joint.unsafe_set(2 * i + 1, 2 * j + 1, same + field.yy());
    }

    double meanUt(int axis) {
        return axis < 2 ? horizontal.meanUt[axis] : vertical.meanUt[0];
    }

    Vector3 meanUt() {
        return Vector3.ofAxes(this::meanUt);
    }

    double residualUt(int axis) {
        return target.siteUt().get(axis) - meanUt(axis);
    }

    /** Of the vertical, as a share of the field's. */
    double variance() {
        return vertical.root(0, 0) * vertical.root(0, 0);
    }

    /** Steel makes the field rough in one place and smooth in the next, so the sigmas follow the readings nearby. */
    private double sigmaUt(int axis) {
        return prior.spreadUt(axis)
                * Math.sqrt(roughness)
                * (axis < 2 ? horizontal.root(axis, axis) : vertical.root(0, 0));
    }

    /** For a term whose residuals are this prediction's. */
    Term whiten(Term term) {
        return term.subtractRow(1, 0, horizontal.root(1, 0) / horizontal.root(0, 0))
                .whiten(sigmaUt(0), sigmaUt(1), sigmaUt(2));
    }

    Term residuals() {
        return new Term().set(0, residualUt(0)).set(1, residualUt(1)).set(2, residualUt(2));
    }

    /** The negative log-likelihood of the target's reading. */
    double cost() {
        return Math.log(sigmaUt(0) * sigmaUt(1) * sigmaUt(2))
                + LOSS.cost(whiten(residuals()).chiSquare()) / 2;
    }

    /** The mean's derivative by a given reading. */
    Matrix3 byReading(int index) {
        return Matrix3.ofRows(
                horizontal.weight(0, index, 0),
                horizontal.weight(0, index, 1),
                0,
                horizontal.weight(1, index, 0),
                horizontal.weight(1, index, 1),
                0,
                0,
                0,
                vertical.weight(0, index, 0));
    }

    /**
     * The mean's derivatives by the x and y of each given spot, and last of the target: [spot][2 * axis + direction].
     * d mean = dkᵀ α - wᵀ dK α, where α = K⁻¹ (y - ȳ) and w = K⁻¹ k. The target has a w of -1 and no α, which makes that one sum.
     */
    double[][] byPlace() {
        double[][] derivatives = new double[size + 1][6];
        double[] derivative = new double[6];
        for (int i = 0; i <= size; i++) {
            for (int j = 0; j < i; j++) {
                double dxM = spot(i).xM() - spot(j).xM();
                double dyM = spot(i).yM() - spot(j).yM();
                double u = FieldKernel.base(prior.lengthScaleM(), dxM, dyM);
                double perM2 = 1 / (u * u * Math.sqrt(u) * prior.lengthScaleM() * prior.lengthScaleM());
                double bend = 5 / (3 * u * prior.lengthScaleM() * prior.lengthScaleM());
                Arrays.fill(derivative, 0);
                addPairDerivative(derivative, i, j, dxM, dyM, bend);
                addPairDerivative(derivative, j, i, dxM, dyM, bend);
                for (int k = 0; k < derivative.length; k++) {
                    derivatives[i][k] += perM2 * derivative[k];
                    derivatives[j][k] -= perM2 * derivative[k];
                }
            }
        }
        return derivatives;
    }

    /** -w(a)ᵀ dK α(b), but for a factor. For the horizontal that is (w·α) d + (α·d) w + (w·d) α - bend (w·d)(α·d) d. */
    private void addPairDerivative(double[] derivative, int a, int b, double dxM, double dyM, double bend) {
        double loadX = horizontal.loads[2 * b];
        double loadY = horizontal.loads[2 * b + 1];
        double loadAlong = loadX * dxM + loadY * dyM;
        for (int axis = 0; axis < 2; axis++) {
            double x = horizontal.weights[axis][2 * a];
            double y = horizontal.weights[axis][2 * a + 1];
            double along = x * dxM + y * dyM;
            double straight = x * loadX + y * loadY - bend * along * loadAlong;
            derivative[2 * axis] += straight * dxM + loadAlong * x + along * loadX;
            derivative[2 * axis + 1] += straight * dyM + loadAlong * y + along * loadY;
        }
        derivative[4] += vertical.weights[0][a] * vertical.loads[b] * dxM;
        derivative[5] += vertical.weights[0][a] * vertical.loads[b] * dyM;
    }

    /** The axes that are predicted together. Its vectors hold each spot's axes in turn, and the target's last. */
    private final class Part {
        /** The covariance of all the spots, and then its Cholesky factor. */
        final DMatrixRMaj joint;

        final double[][] weights;
        final double[] loads;
        final double[] meanUt;
        private final int firstAxis;
        private final int axes;
        private final int known;

        Part(int firstAxis, int axes) {
            this.firstAxis = firstAxis;
            this.axes = axes;
            known = axes * size;
            joint = new DMatrixRMaj(known + axes, known + axes);
            weights = new double[axes][known + axes];
            loads = new double[known + axes];
            meanUt = new double[axes];
        }

        /** Returns the chi-square of the given readings. */
        double solve() {
            Cholesky.factorInPlace(joint.data, 0, joint.numRows);
            for (int i = 0; i < known; i++) {
                meanUt[i % axes] += given.get(i / axes).siteUt().get(firstAxis + i % axes) / size;
            }
            double squaresUt2 = 0;
            for (int i = 0; i < known; i++) {
                loads[i] = (given.get(i / axes).siteUt().get(firstAxis + i % axes)
                                - meanUt[i % axes]
                                - rowTimesLoads(i, i))
                        / joint.unsafe_get(i, i);
                squaresUt2 += loads[i] * loads[i];
            }
            for (int axis = 0; axis < axes; axis++) {
                meanUt[axis] += rowTimesLoads(known + axis, known);
                System.arraycopy(joint.data, (known + axis) * joint.numCols, weights[axis], 0, known);
                solveTransposed(weights[axis]);
                weights[axis][known + axis] = -1;
            }
            solveTransposed(loads);
            return squaresUt2 / (prior.spreadUt(firstAxis) * prior.spreadUt(firstAxis));
        }

        private double rowTimesLoads(int row, int columns) {
            double sum = 0;
            for (int i = 0; i < columns; i++) {
                sum += joint.data[row * joint.numCols + i] * loads[i];
            }
            return sum;
        }

        private void solveTransposed(double[] vector) {
            for (int row = known - 1; row >= 0; row--) {
                double value = vector[row] / joint.unsafe_get(row, row);
                vector[row] = value;
                for (int i = 0; i < row; i++) {
                    vector[i] -= joint.data[row * joint.numCols + i] * value;
                }
            }
        }

        /** The Cholesky factor of the prediction's covariance. */
        double root(int row, int column) {
            return joint.unsafe_get(known + row, known + column);
        }

        /** What the weights leave goes to ȳ. */
        double weight(int axis, int index, int ofAxis) {
            double left = 0;
            for (int i = 0; i <= size; i++) {
                left -= weights[axis][axes * i + ofAxis];
            }
            return weights[axis][axes * index + ofAxis] + left / size;
        }
    }
}
