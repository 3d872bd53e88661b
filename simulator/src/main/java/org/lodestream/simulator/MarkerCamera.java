package org.lodestream.simulator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Rotations;
import org.lodestream.geometry.Vector3;
import org.lodestream.markermap.Marker;
import org.lodestream.records.Row;
import org.lodestream.records.TrackPoint;

/** A forward camera of 1280 by 720 pixels and 69° by 42°, whose detector is now and then wrong in each of the usual ways. */
public record MarkerCamera(List<Marker> markers, Random random) {
    static final Vector3 AT_M = new Vector3(0.25, 0, 0.3);

    private static final double FOCAL_PX = 931;
    private static final double NOISE_PX = 0.5;
    private static final double MARKER_SIDE_M = 0.2;
    private static final double MAX_RANGE_M = 7;
    private static final double RVEC_NOISE_RAD = 0.04;
    private static final double WILD_DEPTH_SHARE = 0.005;
    private static final double FLIPPED_SHARE = 0.02;
    private static final double MISREAD_SHARE = 0.002;
    private static final double MISSED_SHARE = 0.1;

    /** The sightings of one frame, from a level robot. */
    public List<Row> frame(TrackPoint pose) {
        Vector3 forward = new Vector3(1, 0, 0).yawed(pose.yawRad());
        Matrix3 siteToCamera = new Matrix3(forward.cross(Vector3.UP), Vector3.UP.times(-1), forward);
        Vector3 eyeM = new Vector3(pose.xM(), pose.yM(), 0).plus(AT_M.yawed(pose.yawRad()));
        List<Row> rows = new ArrayList<>();
        for (Marker marker : markers) {
            Vector3 seenM = siteToCamera.times(marker.positionM().minus(eyeM));
            boolean inFrame = seenM.norm() < MAX_RANGE_M
                    && FOCAL_PX * Math.abs(seenM.x()) < 640 * seenM.z()
                    && FOCAL_PX * Math.abs(seenM.y()) < 360 * seenM.z();
            if (inFrame) {
                Matrix3 markerToCamera = siteToCamera.times(requireNonNull(marker.markerToSite()));
                if (markerToCamera.column(2).dot(seenM) < -0.3 * seenM.norm() && random.nextDouble() > MISSED_SHARE) {
                    rows.add(sighting(pose.timeUs(), marker.id(), seenM, markerToCamera));
                }
            }
        }
        return rows;
    }

    private Row sighting(long timeUs, int id, Vector3 seenM, Matrix3 markerToCamera) {
        // Depth comes from the marker's size in the picture.
        double sidePx = FOCAL_PX * MARKER_SIDE_M / seenM.z() + NOISE_PX * random.nextGaussian();
        double depthM = FOCAL_PX
                * MARKER_SIDE_M
                / sidePx
                * (random.nextDouble() < WILD_DEPTH_SHARE ? random.nextDouble(0.5, 2) : 1);
        Vector3 tvecM = new Vector3(
                        seenM.x() / seenM.z() + NOISE_PX * random.nextGaussian() / FOCAL_PX,
                        seenM.y() / seenM.z() + NOISE_PX * random.nextGaussian() / FOCAL_PX,
                        1)
                .times(depthM);
        // A flat square looks much the same with its normal mirrored in the line of sight.
        Vector3 tilt = markerToCamera.column(2).cross(seenM.times(-1 / seenM.norm()));
        Vector3 flipRad = random.nextDouble() < FLIPPED_SHARE
                ? tilt.times(2 * Math.asin(tilt.norm()) / Math.max(1e-9, tilt.norm()))
                : Vector3.ZERO;
        Vector3 rvecRad = Rotations.toVector(
                Rotations.toMatrix(flipRad.plus(Seeds.gaussian(random).times(RVEC_NOISE_RAD)))
                        .times(markerToCamera));
        Row.Builder row = Row.at(timeUs)
                .set("marker_id", random.nextDouble() < MISREAD_SHARE ? random.nextInt(2 * markers.size()) : id);
        for (int axis = 0; axis < 3; axis++) {
            row.set("tvec_" + "xyz".charAt(axis) + "_m", Sensors.round(tvecM.get(axis), 1e4))
                    .set("rvec_" + "xyz".charAt(axis) + "_rad", Sensors.round(rvecRad.get(axis), 1e4));
        }
        return row.build();
    }
}
