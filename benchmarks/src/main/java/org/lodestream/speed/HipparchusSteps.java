package org.lodestream.speed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.extended.ExtendedKalmanFilter;
import org.hipparchus.filtering.kalman.extended.NonLinearEvolution;
import org.hipparchus.filtering.kalman.extended.NonLinearProcess;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.SmootherLog;
import org.lodestream.records.Listener;
import org.lodestream.records.Pose;

/**
 * Hipparchus's filter on the steps that ours took. It is handed each step's F, Q, H and residual ready-made, so it pays
 * only for its algebra, where ours also evaluates the model.
 */
final class HipparchusSteps implements NonLinearProcess<HipparchusSteps.Step> {
    record Step(NonLinearEvolution evolution, RealVector residual)
            implements org.hipparchus.filtering.kalman.Measurement {
        private static final RealMatrix NOISE =
                MatrixUtils.createRealIdentityMatrix(3).scalarMultiply(FilterSteps.VARIANCE);

        @Override
        public double getTime() {
            return evolution.getCurrentTime();
        }

        @Override
        public RealVector getValue() {
            return residual;
        }

        @Override
        public RealMatrix getCovariance() {
            return NOISE;
        }
    }

    /** Gathers the matrices of one step. */
    private static final class Recorder implements SmootherLog {
        @Override
        public void finish(Listener out) {}

        RealMatrix transition;
        RealMatrix jacobian;
        RealVector residual = MatrixUtils.createRealVector(3);

        Recorder(int states) {
            transition = MatrixUtils.createRealIdentityMatrix(states);
            jacobian = transition;
        }

        @Override
        public void propagated(DMatrixRMaj firstRows) {
            transition.setSubMatrix(firstRows.get2DData(), 0, 0);
        }

        @Override
        public void scaled(int index, double factor) {
            transition.setRowVector(index, transition.getRowVector(index).mapMultiply(factor));
        }

        @Override
        public void updated(DMatrixRMaj h, DMatrixRMaj gain, DMatrixRMaj innovationInverse, DMatrixRMaj r) {
            jacobian = MatrixUtils.createRealMatrix(h.get2DData());
            residual = MatrixUtils.createRealVector(Arrays.copyOf(r.data, r.numRows));
        }

        @Override
        public void sheared(int index, double[] gains) {
            throw new IllegalStateException("only markers shear the error");
        }

        @Override
        public void posed(Pose pose, DMatrixRMaj rows) {}
    }

    private final List<Step> steps = new ArrayList<>();
    private final ProcessEstimate start;

    /** Throws unless the two filters end with the same covariance. */
    HipparchusSteps(FilterSteps ours, int count) {
        start = new ProcessEstimate(0, nominal(ours.filter), covariance(ours.filter));
        for (int i = 0; i < count; i++) {
            Recorder recorder = new Recorder(ours.filter.size());
            ours.state.recordOn(recorder);
            RealMatrix before = covariance(ours.filter);
            ours.predict();
            RealMatrix f = recorder.transition;
            RealMatrix q = covariance(ours.filter).subtract(f.multiply(before).multiplyTransposed(f));
            RealVector predicted = nominal(ours.filter);
            ours.update();
            steps.add(new Step(new NonLinearEvolution(i + 1, predicted, f, q, recorder.jacobian), recorder.residual));
        }
        RealMatrix theirs = run().getCovariance();
        for (int i = 0; i < ours.filter.size(); i++) {
            if (!(Math.abs(theirs.getEntry(i, i) / ours.filter.covariance(i, i) - 1) < 1e-6)) {
                throw new IllegalStateException("the filters disagree on the variance of state " + i);
            }
        }
    }

    ProcessEstimate run() {
        ExtendedKalmanFilter<Step> filter =
                new ExtendedKalmanFilter<>(new CholeskyDecomposer(1e-6, 1e-15), this, start);
        for (Step step : steps) {
            filter.estimationStep(step);
        }
        return filter.getCorrected();
    }

    @Override
    public NonLinearEvolution getEvolution(double previousTime, RealVector previousState, Step step) {
        return step.evolution;
    }

    @Override
    public RealVector getInnovation(Step step, NonLinearEvolution evolution, RealMatrix innovationCovariance) {
        return step.residual;
    }

    private static RealVector nominal(Ekf filter) {
        return MatrixUtils.createRealVector(
                IntStream.range(0, filter.size()).mapToDouble(filter::value).toArray());
    }

    private static RealMatrix covariance(Ekf filter) {
        int n = filter.size();
        RealMatrix p = MatrixUtils.createRealMatrix(n, n);
        IntStream.range(0, n * n).forEach(i -> p.setEntry(i / n, i % n, filter.covariance(i / n, i % n)));
        return p;
    }
}
