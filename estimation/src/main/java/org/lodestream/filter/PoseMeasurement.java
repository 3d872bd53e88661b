package org.lodestream.filter;

import org.lodestream.records.Angles;

/** Direct measurements of the horizontal pose. */
public final class PoseMeasurement {
    private PoseMeasurement() {}

    public static Measurement ofPosition(Ekf filter, double xM, double yM, double varianceM2) {
        return position(filter, 2, xM, yM, varianceM2);
    }

    /** The covariance is of x, y and yaw, by rows. */
    public static Measurement ofPose(Ekf filter, double xM, double yM, double yawRad, double[] covariance) {
        Measurement pose = position(filter, 3, xM, yM, 0)
                .row(2, Angles.wrap(yawRad - filter.model().yawRad(filter)), 0)
                .byState(2, filter.model().yawIndex(), 1);
        for (int i = 0; i < 9; i++) {
            pose.noise(i / 3, i % 3, covariance[i]);
        }
        return pose;
    }

    /** A covariance of x, y and yaw, by rows, with no correlation. */
    public static double[] diagonal(double varianceM2, double yawVariance) {
        return new double[] {varianceM2, 0, 0, 0, varianceM2, 0, 0, 0, yawVariance};
    }

    private static Measurement position(Ekf filter, int rows, double xM, double yM, double varianceM2) {
        int x = filter.model().positionIndex(0);
        int y = filter.model().positionIndex(1);
        return filter.measurement(rows)
                .row(0, xM - filter.value(x), varianceM2)
                .byState(0, x, 1)
                .row(1, yM - filter.value(y), varianceM2)
                .byState(1, y, 1);
    }
}
