package org.lodestream.magneticmap;

import org.lodestream.geometry.Vector3;
import org.lodestream.records.Sample;
import org.lodestream.records.TrackPoint;
import org.lodestream.site.Profile;

/**
 * One calibrated magnetometer reading at a known pose.
 *
 * @param robotId samples with one id share one hard-iron bias
 * @param xM of the magnetometer itself, like {@code yM}
 */
public record SurveySample(String robotId, double xM, double yM, double yawRad, Vector3 bodyUt) {
    /** The pose is the body's. */
    public static SurveySample at(String robotId, TrackPoint pose, Sample reading, Profile.Magnetometer magnetometer) {
        Vector3 armM = magnetometer.mounting().positionM().yawed(pose.yawRad());
        return new SurveySample(
                robotId, pose.xM() + armM.x(), pose.yM() + armM.y(), pose.yawRad(), magnetometer.toBodyUt(reading));
    }
}
