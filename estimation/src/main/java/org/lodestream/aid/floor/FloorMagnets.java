package org.lodestream.aid.floor;

import java.io.Serializable;
import org.lodestream.site.Section;

/** The site's floor magnets: the radius of their rings and how near its landmark a robot should stand. */
public record FloorMagnets(double ringRadiusM, double toleranceM, double toleranceRad) implements Serializable {
    public static final double DEFAULT_RING_RADIUS_M = 0.12;

    static FloorMagnets read(Section section) {
        return new FloorMagnets(
                section.number("ring_radius_m", DEFAULT_RING_RADIUS_M, 0.02, 1),
                section.number("tolerance_m", 0.005, 0.0001, 0.1),
                section.radians("tolerance_deg", 5, 0.01, 30));
    }
}
