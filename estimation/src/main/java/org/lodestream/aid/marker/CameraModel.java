package org.lodestream.aid.marker;

import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Measurement;
import org.lodestream.filter.Residual;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Rotations;
import org.lodestream.geometry.Vector3;

/** What the camera should report of a marker in the filter. Bearings and range are kept apart, as their noise differs tenfold. */
final class CameraModel {
    static final String BLOCK = "camera";

    /** A marker starts this uncertain, so that fusing its first sighting gives it the robot's errors and their correlations. */
    private static final double UNPLACED_SIGMA = 30;

    private final Camera camera;

    CameraModel(Camera camera) {
        this.camera = camera;
    }

    /** Rows: the bearing to the right, the bearing down, and the range. */
    Measurement position(Belief belief, HeldMarker marker, Sighting sighting) {
        Ekf filter = belief.filter();
        int scale = scaleIndex(filter);
        Vector3 read = sighting.cameraM();
        SightingResidual residual = SightingResidual.of(
                read,
                rangeGain(filter, sighting),
                filter.vector(marker.position).minus(belief.positionM()),
                belief.bodyToSite(),
                camera);
        double rangeM = residual.rangeM();
        double readRightRad = Math.atan2(read.x(), read.z());

        Measurement measurement =
                filter.measurement(3).byState(2, scale, rangeM).byState(2, scale + 1, rangeM * readRightRad);
        for (int row = 0; row < 3; row++) {
            Residual each = residual.rows().get(row);
            // A wild depth must not bring its own wide sigma with it, so the nearer of the two ranges sets the noise.
            double sigma =
                    row < 2 ? camera.bearingSigmaRad() : camera.range().sigmaAtM(Math.min(rangeM, 1.1 * read.norm()));
            measurement
                    .row(row, each, sigma * sigma)
                    .byVector(row, marker.position, each.byPosition().times(-1));
        }
        return measurement;
    }

    /** The small rotation from the marker's estimated orientation to the one seen, about the site's axes. */
    Measurement orientation(Belief belief, HeldMarker marker, Matrix3 markerToCamera) {
        Vector3 offRad =
                Rotations.between(seenOrientation(belief, markerToCamera), marker.markerToSite(belief.filter()));
        Measurement measurement = belief.filter().measurement(3);
        for (int row = 0; row < 3; row++) {
            measurement
                    .row(row, offRad.get(row), camera.rvecSigmaRad() * camera.rvecSigmaRad())
                    .byState(row, marker.turn + row, 1)
                    .byAttitude(row, Matrix3.IDENTITY.row(row).times(-1));
        }
        return measurement;
    }

    /** Puts the marker where the sighting shows it, ready for that sighting to be fused. */
    void placeAsSeen(Belief belief, HeldMarker marker, Sighting sighting) {
        Sighting corrected =
                new Sighting(sighting.id(), sighting.cameraM().times(1 / rangeGain(belief.filter(), sighting)), null);
        Vector3 atM = belief.positionM().plus(corrected.offsetM(belief.bodyToSite(), camera));
        for (int axis = 0; axis < 3; axis++) {
            // Wide beside the robot's own uncertainty too, or the marker would claim to know where the robot is.
            int robot = belief.filter().model().positionIndex(axis);
            belief.filter()
                    .reset(
                            marker.position + axis,
                            atM.get(axis),
                            UNPLACED_SIGMA
                                    * UNPLACED_SIGMA
                                    * (1 + (robot < 0 ? 0 : belief.filter().covariance(robot, robot))));
        }
    }

    void orientAsSeen(Belief belief, HeldMarker marker, Matrix3 markerToCamera) {
        orient(belief.filter(), marker, seenOrientation(belief, markerToCamera), UNPLACED_SIGMA);
    }

    static void orient(Ekf filter, HeldMarker marker, Matrix3 markerToSite, double sigmaRad) {
        marker.turn = filter.block("marker turn " + marker.slot, 0, 0, 0);
        Vector3 orientation = Rotations.toVector(markerToSite);
        for (int axis = 0; axis < 3; axis++) {
            marker.orientation[axis] = orientation.get(axis);
            filter.reset(marker.turn + axis, 0, sigmaRad * sigmaRad);
        }
    }

    private Matrix3 seenOrientation(Belief belief, Matrix3 markerToCamera) {
        return belief.bodyToSite().times(camera.cameraToBody()).times(markerToCamera);
    }

    /** Read range over true: an error of focal length or marker size, and one that a skewed lens adds across the image. */
    private double rangeGain(Ekf filter, Sighting sighting) {
        int scale = scaleIndex(filter);
        return 1
                + filter.value(scale)
                + filter.value(scale + 1)
                        * Math.atan2(sighting.cameraM().x(), sighting.cameraM().z());
    }

    private int scaleIndex(Ekf filter) {
        return filter.block(
                BLOCK, camera.range().scaleSigma(), 2 * camera.range().scaleSigma());
    }
}
