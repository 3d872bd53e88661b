package org.lodestream.smoothing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.SmootherLog;
import org.lodestream.records.Listener;
import org.lodestream.records.Pose;
import org.lodestream.site.SiteFrame;

/**
 * One robot's backward pass, in the modified Bryson-Frazier form. It equals Rauch-Tung-Striebel's but inverts no covariance, so it serves every model, and states that aids add or reset. When the log is full, its older half is given out.
 */
public final class Smoother implements SmootherLog {
    /** The numbers kept, for all robots together and at least for one: 64 MB and 1.6 MB. */
    private static final long ALL_CELLS = 8_000_000;

    private static final long MIN_CELLS = 200_000;

    /** With more robots than this, a share gets no smaller. */
    public static final int MOST_SHARES = (int) (ALL_CELLS / MIN_CELLS);

    /** What the objects round a step's numbers take. */
    private static final int OVERHEAD_CELLS = 12;

    private record Step(int cells, BiConsumer<Adjoint, Deque<Pose>> retrace) {}

    private final @Nullable SiteFrame frame;
    private final List<Step> steps = new ArrayList<>();
    private long cells;
    private int states;

    public Smoother(@Nullable SiteFrame frame) {
        this.frame = frame;
    }

    @Override
    public void propagated(DMatrixRMaj firstRows) {
        DMatrixRMaj rows = firstRows.copy();
        double[] before = new double[rows.numRows];
        addLinear(rows.numCols, rows.getNumElements() + rows.numRows, (data, offset, stride) -> {
            for (int i = 0; i < rows.numRows; i++) {
                before[i] = data[offset + i * stride];
                data[offset + i * stride] = 0;
            }
            for (int i = 0; i < rows.numRows; i++) {
                for (int j = 0; before[i] != 0 && j < rows.numCols; j++) {
                    data[offset + j * stride] += rows.unsafe_get(i, j) * before[i];
                }
            }
        });
    }

    @Override
    public void scaled(int index, double factor) {
        if (factor != 1) {
            addLinear(index + 1, 0, (data, offset, stride) -> data[offset + index * stride] *= factor);
        }
    }

    @Override
    public void sheared(int index, double[] gains) {
        double[] kept = gains.clone();
        addLinear(kept.length, kept.length, (data, offset, stride) -> {
            double sum = 0;
            for (int i = 0; i < kept.length; i++) {
                sum += kept[i] * data[offset + i * stride];
            }
            data[offset + index * stride] += sum;
        });
    }

    @Override
    public void updated(
            DMatrixRMaj givenJacobian, DMatrixRMaj givenGain, DMatrixRMaj sInverse, DMatrixRMaj givenInnovation) {
        DMatrixRMaj jacobian = givenJacobian.copy();
        DMatrixRMaj gainRows = CommonOps_DDRM.transpose(givenGain, null);
        DMatrixRMaj innovation = givenInnovation.copy();
        DMatrixRMaj inverse = sInverse.copy();
        add(jacobian.numCols, 2 * jacobian.getNumElements() + 3 * OVERHEAD_CELLS, (adjoint, poses) -> {
            adjoint.stepBackOverGain(jacobian, gainRows);
            adjoint.addMeasurement(jacobian, CommonOps_DDRM.mult(inverse, jacobian, null), innovation);
        });
    }

    @Override
    public void posed(Pose pose, DMatrixRMaj rows) {
        add(
                rows.numCols,
                rows.getNumElements() + 6 * OVERHEAD_CELLS,
                (adjoint, poses) -> poses.addFirst(adjoint.smooth(pose, rows, frame)));
    }

    public void releaseIfFull(int robots, Listener out) {
        if (cells > Math.max(MIN_CELLS, ALL_CELLS / robots)) {
            release(steps.size() / 2, out);
        }
    }

    @Override
    public void finish(Listener out) {
        release(steps.size(), out);
    }

    private void release(int oldest, Listener out) {
        Adjoint adjoint = new Adjoint(states);
        Deque<Pose> poses = new ArrayDeque<>();
        for (int i = steps.size() - 1; i >= 0; i--) {
            steps.get(i).retrace.accept(adjoint, poses);
            if (i >= oldest) {
                poses.clear();
            }
        }
        cells -= steps.subList(0, oldest).stream().mapToLong(Step::cells).sum();
        steps.subList(0, oldest).clear();
        poses.forEach(out::pose);
    }

    private void addLinear(int reach, int numbers, Adjoint.Transposed step) {
        add(reach, numbers, (adjoint, poses) -> adjoint.stepBack(step));
    }

    private void add(int reach, int numbers, BiConsumer<Adjoint, Deque<Pose>> retrace) {
        states = Math.max(states, reach);
        steps.add(new Step(numbers + OVERHEAD_CELLS, retrace));
        cells += numbers + OVERHEAD_CELLS;
    }
}
