package org.lodestream.site;

import java.io.Serializable;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Sample;

/** The accelerometer. Its bias sigma also covers a mounting that is a little off, and its noise the vibration. */
public record Accelerometer(
        Mounting mounting,
        double biasSigmaMps2,
        double biasWanderMps2PerSqrtS,
        double noiseMpsPerSqrtS,
        long timeOffsetUs)
        implements Serializable {
    static Accelerometer read(Section section) {
        return new Accelerometer(
                Mounting.read(section),
                section.number("bias_sigma_mps2", 0.3, 1e-6, 5),
                section.number("bias_wander_mps2_per_sqrt_s", 0.003, 0, 1),
                section.number("noise_mps_per_sqrt_s", 0.02, 1e-6, 10),
                Profile.timeOffsetUs(section));
    }

    /** The specific force in the body frame. */
    public Vector3 toBodyMps2(Sample sample) {
        return mounting.sensorToBody().times(Vector3.of(sample, "accel_x_mps2", "accel_y_mps2", "accel_z_mps2"));
    }
}
