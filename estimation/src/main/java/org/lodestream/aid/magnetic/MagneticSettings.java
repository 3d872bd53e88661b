package org.lodestream.aid.magnetic;

import java.io.Serializable;
import org.lodestream.magneticmap.Resolution;
import org.lodestream.site.Section;

/**
 * How far the site's magnetic maps are trusted, and how new ones are built.
 *
 * @param noiseUt how far the field may have changed since the survey; raising it leans more on dead reckoning
 * @param gateProbability the share of good samples that pass the gate
 */
public record MagneticSettings(double noiseUt, double gateProbability, Resolution resolution) implements Serializable {
    static MagneticSettings read(Section section) {
        return new MagneticSettings(
                section.number("noise_ut", 0.8, 0.01, 100),
                section.number("gate_probability", 0.999, 0.5, 0.999999999),
                new Resolution(
                        section.optionalNumber("spacing_m", 0.02, 2),
                        section.optionalNumber("length_scale_m", 0.1, 10)));
    }
}
