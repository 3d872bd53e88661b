package org.lodestream.aid.inclinometer;

import java.io.Serializable;
import org.lodestream.site.Section;

/** A pitch sensor. The offset is what it reads on level ground, and the bias what may remain after that. */
record Inclinometer(double offsetRad, double sigmaRad, double biasSigmaRad) implements Serializable {
    static Inclinometer read(Section section) {
        return new Inclinometer(
                section.radians("offset_deg", 0, -45, 45),
                section.radians("sigma_deg", 0.5, 0.001, 45),
                section.radians("bias_sigma_deg", 0.5, 0, 45));
    }
}
