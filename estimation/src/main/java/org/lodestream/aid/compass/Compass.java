package org.lodestream.aid.compass;

import java.io.Serializable;
import org.lodestream.site.Section;

/**
 * A compass, or any other source of heading.
 *
 * @param offsetRad clockwise, from a reading to the body's true heading: the declination and the mounting
 * @param deviationSigmaRad the error that repeats with the heading, once and twice a turn, from the robot's own iron
 * @param disturbanceSigmaRad the error that steel nearby causes; raising it leans more on the gyro or wheels
 * @param disturbanceLengthM the travel over which that error is forgotten
 */
public record Compass(
        double offsetRad,
        double sigmaRad,
        double biasSigmaRad,
        double deviationSigmaRad,
        double disturbanceSigmaRad,
        double disturbanceLengthM,
        double gateProbability)
        implements Serializable {
    static Compass read(Section section) {
        return new Compass(
                section.radians("declination_deg", 0, -180, 180) + section.radians("yaw_deg", 0, -360, 360),
                section.radians("sigma_deg", 2, 0.001, 90),
                section.radians("bias_sigma_deg", 5, 0, 90),
                section.radians("deviation_sigma_deg", 2, 0, 45),
                section.radians("disturbance_sigma_deg", 3, 0, 90),
                section.number("disturbance_length_m", 10, 0.1, 1e4),
                section.number("gate_probability", 0.999, 0.5, 0.999999999));
    }
}
