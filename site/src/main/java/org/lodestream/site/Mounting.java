package org.lodestream.site;

import java.io.Serializable;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;

/** Where a sensor sits in the body frame, whose origin is the turning centre, and how it is turned. */
public record Mounting(Vector3 positionM, Matrix3 sensorToBody) implements Serializable {
    public static Mounting read(Section section) {
        double[] rpyDeg = section.numbers("roll_pitch_yaw_deg", 360, 0, 0, 0);
        return new Mounting(
                Vector3.of(section.numbers("position_m", 50, 0, 0, 0)),
                Matrix3.rotation(Math.toRadians(rpyDeg[0]), Math.toRadians(rpyDeg[1]), Math.toRadians(rpyDeg[2])));
    }
}
