package org.lodestream.aid.marker;

import java.util.List;
import org.lodestream.filter.Residual;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Angles;

/**
 * The camera's equation for a marker's position.
 *
 * @param rows the bearing to the right, the bearing down, and the range. The Jacobian by the marker's position is the
 *     opposite of that by the body's
 * @param rangeM as predicted, before the gain
 */
record SightingResidual(List<Residual> rows, double rangeM) {
    /**
     * With c = Cᵀ Rᵀ (offset - R mount), the marker in the camera's frame, the prediction is atan2(cx, cz),
     * atan2(cy, |cx, cz|) and gain |c|.
     *
     * @param offsetM from the body to the marker, in the site frame
     */
    static SightingResidual of(Vector3 read, double gain, Vector3 offsetM, Matrix3 bodyToSite, Camera camera) {
        Matrix3 cameraToSite = bodyToSite.times(camera.cameraToBody());
        Vector3 c = cameraToSite.transposed().times(offsetM.minus(bodyToSite.times(camera.positionM())));
        double flatM = Math.max(1e-6, Math.hypot(c.x(), c.z()));
        double rangeM = Math.hypot(flatM, c.y());
        return new SightingResidual(
                List.of(
                        row(
                                Angles.wrap(Math.atan2(read.x(), read.z()) - Math.atan2(c.x(), c.z())),
                                cameraToSite.times(new Vector3(c.z(), 0, -c.x()).times(1 / (flatM * flatM))),
                                offsetM),
                        row(
                                Math.atan2(read.y(), Math.hypot(read.x(), read.z())) - Math.atan2(c.y(), flatM),
                                cameraToSite.times(new Vector3(-c.x() * c.y() / flatM, flatM, -c.z() * c.y() / flatM)
                                        .times(1 / (rangeM * rangeM))),
                                offsetM),
                        row(read.norm() - gain * rangeM, cameraToSite.times(c.times(gain / rangeM)), offsetM)),
                rangeM);
    }

    private static Residual row(double value, Vector3 byMarker, Vector3 offsetM) {
        return new Residual(value, byMarker.times(-1), byMarker.cross(offsetM));
    }
}
