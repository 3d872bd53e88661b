package org.lodestream.site;

import java.io.Serializable;

/**
 * The ground that the terrain model expects.
 *
 * @param slopeSigmaRad how steep it usually is
 * @param slopeWanderRadPerSqrtM how fast the slope changes; raising it follows ramps sooner, and more noisily
 * @param odometerScaleSigma how far the wheels' steady over- or under-reading may be from none
 */
public record Terrain(double slopeSigmaRad, double slopeWanderRadPerSqrtM, double odometerScaleSigma)
        implements Serializable {
    static Terrain read(Section section) {
        return new Terrain(
                section.radians("slope_sigma_deg", 10, 0.01, 45),
                section.radians("slope_wander_deg_per_sqrt_m", 1, 0.001, 30),
                section.number("odometer_scale_sigma", 0.05, 1e-6, 0.5));
    }
}
