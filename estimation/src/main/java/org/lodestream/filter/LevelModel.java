package org.lodestream.filter;

import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Angles;

/** A motion model whose body stays level, so that its attitude is the one state of yaw. */
public interface LevelModel extends MotionModel {
    @Override
    default Matrix3 bodyToSite(Ekf filter) {
        return Matrix3.yaw(filter.value(yawIndex()));
    }

    @Override
    default double yawRad(Ekf filter) {
        return Angles.wrap(filter.value(yawIndex()));
    }

    @Override
    default void byAttitude(Ekf filter, Measurement measurement, int row, Vector3 jacobian) {
        measurement.byState(row, yawIndex(), jacobian.z());
    }
}
