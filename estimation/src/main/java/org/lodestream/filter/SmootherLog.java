package org.lodestream.filter;

import org.ejml.data.DMatrixRMaj;
import org.lodestream.records.Listener;
import org.lodestream.records.Pose;

/** Hears every linear step that the filter's error goes through, so that a smoother can retrace them. The matrices are scratch, and must be copied. */
public interface SmootherLog {
    /** F is the identity below these rows. */
    void propagated(DMatrixRMaj firstRows);

    /** One state's error was multiplied by the factor. Zero is a reset. */
    void scaled(int index, double factor);

    /** Each state's error gained its entry of the array times the error of the given state. */
    void sheared(int index, double[] gains);

    void updated(DMatrixRMaj jacobian, DMatrixRMaj gain, DMatrixRMaj sInverse, DMatrixRMaj innovation);

    /** The rows are those of P for x, y, z and yaw. */
    void posed(Pose pose, DMatrixRMaj rows);

    /** Gives out the poses that it holds, and starts again. */
    void finish(Listener out);
}
