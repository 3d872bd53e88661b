package org.lodestream.magneticmap;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.lodestream.geometry.Vector3;
import org.lodestream.numerics.Cholesky;

/**
 * A Gaussian process fitted to one patch of a survey. Under the {@link FieldKernel} the two horizontal components inform each other, which fills the ground between lanes far better
 * than two separate fits. Variances are in units of the field's own, to be scaled by cross-validation.
 */
final class LocalProcess {
    /** The hyperparameters. The noise ratio is the error of one pass, as a share of the field's variation. */
    record Prior(double lengthScaleM, double noiseRatio) {
        /** Points closer than this are averaged, which bounds the size of a patch. */
        double cellM() {
            return lengthScaleM / 2.5;
        }

        /** Points further than this add little to a prediction. */
        double reachM() {
            return 2.5 * lengthScaleM;
        }
    }

    record Prediction(Vector3 siteUt, double horizontalVariance, double verticalVariance) {}

    /** Lets the patch's level differ from the mean of its points. */
    private static final double LEVEL_VARIANCE = 0.5;

    private final Prior prior;
    private final List<Survey.Point> points;
    private final DMatrixRMaj horizontalRoot;
    private final DMatrixRMaj verticalRoot;
    private final Vector3 levelUt;
    private final double[] whitenedUt;

    /** One point for each cell of {@link Prior#cellM()}. */
    LocalProcess(Prior prior, List<Survey.Point> points) {
        this.prior = prior;
        this.points = points;
        int n = points.size();
        DMatrixRMaj horizontal = new DMatrixRMaj(2 * n, 2 * n);
        DMatrixRMaj vertical = new DMatrixRMaj(n, n);
        for (int i = 0; i < n; i++) {
            covariances(points.get(i).xM(), points.get(i).yM(), horizontal.data, 4 * n * i, vertical.data, n * i);
        }
        horizontalRoot = rootWithNoise(horizontal);
        verticalRoot = rootWithNoise(vertical);
        levelUt = Survey.mean(points).siteUt();
        whitenedUt = whiten(i -> points.get(i).siteUt().minus(levelUt));
    }

    static LocalProcess fit(Prior prior, List<Survey.Point> points) {
        return new LocalProcess(
                prior,
                Survey.byCell(points, prior.cellM()).stream().map(Survey::mean).toList());
    }

    /** L⁻¹ v for K = L Lᵀ, where v holds a vector for each point. Horizontal pairs come first, then the verticals. */
    double[] whiten(IntFunction<Vector3> vectors) {
        int n = points.size();
        double[] whitened = new double[3 * n];
        double[] vertical = new double[n];
        for (int i = 0; i < n; i++) {
            Vector3 vector = vectors.apply(i);
            whitened[2 * i] = vector.x();
            whitened[2 * i + 1] = vector.y();
            vertical[i] = vector.z();
        }
        TriangularSolver_DDRM.solveL(horizontalRoot.data, whitened, 2 * n);
        TriangularSolver_DDRM.solveL(verticalRoot.data, vertical, n);
        System.arraycopy(vertical, 0, whitened, 2 * n, n);
        return whitened;
    }

    Prediction predict(double xM, double yM) {
        int n = points.size();
        double[] horizontal = new double[4 * n];
        double[] vertical = new double[n];
        covariances(xM, yM, horizontal, 0, vertical, 0);
        double[][] rows = {Arrays.copyOf(horizontal, 2 * n), Arrays.copyOfRange(horizontal, 2 * n, 4 * n), vertical};
        double[] meanUt = new double[3];
        double[] variance = new double[3];
        // mean = kᵀ K⁻¹ y = (L⁻¹ k)ᵀ (L⁻¹ y); variance = k(0) - |L⁻¹ k|²
        for (int axis = 0; axis < 3; axis++) {
            double[] row = rows[axis];
            TriangularSolver_DDRM.solveL((axis < 2 ? horizontalRoot : verticalRoot).data, row, row.length);
            variance[axis] = 1 + LEVEL_VARIANCE + prior.noiseRatio * prior.noiseRatio;
            for (int i = 0; i < row.length; i++) {
                meanUt[axis] += row[i] * whitenedUt[axis < 2 ? i : 2 * n + i];
                variance[axis] -= row[i] * row[i];
            }
        }
        return new Prediction(levelUt.plus(Vector3.of(meanUt)), (variance[0] + variance[1]) / 2, variance[2]);
    }

    /** Writes the covariances of one place with every point: two rows of horizontal ones, and one of vertical. */
    private void covariances(double xM, double yM, double[] horizontal, int at, double[] vertical, int verticalAt) {
        int n = points.size();
        for (int j = 0; j < n; j++) {
            FieldKernel.Covariance field = FieldKernel.between(
                    prior.lengthScaleM,
                    xM - points.get(j).xM(),
                    yM - points.get(j).yM());
            double same = LEVEL_VARIANCE + field.isotropic();
            horizontal[at + 2 * j] = same + field.xx();
            horizontal[at + 2 * j + 1] = field.xy();
            horizontal[at + 2 * n + 2 * j] = field.xy();
            horizontal[at + 2 * n + 2 * j + 1] = same + field.yy();
            vertical[verticalAt + j] = same;
        }
    }

    private DMatrixRMaj rootWithNoise(DMatrixRMaj covariance) {
        for (int i = 0; i < covariance.numRows; i++) {
            covariance.add(i, i, prior.noiseRatio * prior.noiseRatio);
        }
        Cholesky.factorInPlace(covariance.data, 0, covariance.numRows);
        return covariance;
    }
}
