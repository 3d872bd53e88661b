package org.lodestream.aid.posefix;

import java.io.Serializable;
import org.lodestream.site.Section;

/** The sigmas are for fixes that state none. */
public record PoseFixSettings(double sigmaM, double yawSigmaRad, double gateProbability) implements Serializable {
    static PoseFixSettings read(Section section) {
        return new PoseFixSettings(
                section.number("sigma_m", 0.1, 1e-4, 1000),
                section.number("yaw_sigma_rad", 0.05, 1e-5, Math.PI),
                section.number("gate_probability", 0.9999, 0.5, 0.999999999));
    }
}
