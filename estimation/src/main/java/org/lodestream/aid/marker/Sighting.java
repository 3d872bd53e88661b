package org.lodestream.aid.marker;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Rotations;
import org.lodestream.geometry.Vector3;
import org.lodestream.integrity.SensorHealth;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/** One marker as the camera saw it, with the profile's range calibration applied. */
public record Sighting(int id, Vector3 cameraM, @Nullable Matrix3 markerToCamera) {
    /** The name under which the outcomes of sightings are counted. */
    public static final String SOURCE = "marker";

    /** Until this many sightings agree, a marker may be a misread id or a wild depth. */
    public static final int TO_CONFIRM = 3;

    private static final double MIN_RANGE_M = 0.02;

    /** Null if the marker would lie behind the camera, inside it or beyond its reach. */
    static @Nullable Sighting of(Sample sample, Camera camera) {
        Vector3 readM = Vector3.of(sample, "tvec_x_m", "tvec_y_m", "tvec_z_m");
        double rangeM =
                (readM.norm() - camera.range().offsetM()) / camera.range().scale();
        if (readM.z() <= 0 || rangeM < MIN_RANGE_M || rangeM > camera.range().maxM()) {
            return null;
        }
        Vector3 rvec = Vector3.of(sample, "rvec_x_rad", "rvec_y_rad", "rvec_z_rad");
        // A marker with an rvec of zero would face away from the camera, so zeros stand for none.
        boolean hasRvec = camera.useRvec()
                && sample.has("rvec_x_rad")
                && sample.has("rvec_y_rad")
                && sample.has("rvec_z_rad")
                && rvec.norm() > 0;
        return new Sighting(
                (int) sample.value("marker_id"),
                readM.times(rangeM / readM.norm()),
                hasRvec ? Rotations.toMatrix(rvec) : null);
    }

    /** The usable sightings of a tick. The outcome of each other one is counted. */
    public static List<Sighting> allOf(Tick tick, Markers markers, boolean canUse, SensorHealth health, Robot robot) {
        List<Sighting> sightings = new ArrayList<>();
        for (Sample sample : tick.samples(Sensor.MARKER)) {
            Sighting sighting = of(sample, robot.profile().settings(Camera.class));
            if (sample.value("tvec_z_m") <= 0) {
                health.impossible(CameraHealth.SOURCE);
            }
            if (sighting != null && canUse && !markers.ignoredIds().contains(sighting.id)) {
                sightings.add(sighting);
            } else {
                robot.out().outcome(SOURCE, sighting == null ? Outcome.INVALID : Outcome.UNUSED);
            }
        }
        return sightings;
    }

    /** From the body's origin to the marker, in a frame in which the body has the given attitude. */
    public Vector3 offsetM(Matrix3 bodyToFrame, Camera camera) {
        return bodyToFrame.times(camera.positionM().plus(camera.cameraToBody().times(cameraM)));
    }

    /** Of the position that it gives, along its least certain axis. */
    public double varianceM2(Camera camera) {
        return Math.pow(
                Math.max(camera.range().sigmaAtM(cameraM.norm()), camera.bearingSigmaRad() * cameraM.norm()), 2);
    }
}
