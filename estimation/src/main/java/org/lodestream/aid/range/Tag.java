package org.lodestream.aid.range;

import java.io.Serializable;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Sample;
import org.lodestream.site.Section;

/**
 * A robot's ranging radio. It reads scale * distance + bias.
 *
 * @param sigmaM the noise of a range in clear sight, unless the reading states its own
 * @param slowSigmaM each anchor's further error, from its antenna and from reflections, which is forgotten over {@code slowLengthM} of travel
 * @param wallShare of the ranges that come through or round an obstacle, which adds about {@code wallExcessM} or more
 */
public record Tag(
        Vector3 positionM,
        double sigmaM,
        double scale,
        double scaleSigma,
        double biasM,
        double biasSigmaM,
        double slowSigmaM,
        double slowLengthM,
        double wallShare,
        double wallExcessM,
        double gateProbability)
        implements Serializable {
    private static final double MIN_SIGMA_M = 0.005;

    static Tag read(Section section) {
        return new Tag(
                Vector3.of(section.numbers("position_m", 50, 0, 0, 0)),
                section.number("sigma_m", 0.1, MIN_SIGMA_M, 100),
                section.number("scale", 1, 0.5, 2),
                section.number("scale_sigma", 0.05, 1e-6, 0.5),
                section.number("bias_m", 0, -100, 100),
                section.number("bias_sigma_m", 0.2, 1e-6, 100),
                section.number("slow_sigma_m", 0.08, 1e-4, 100),
                section.number("slow_length_m", 50, 0.1, 1e5),
                section.number("wall_share", 0.1, 1e-4, 0.9),
                section.number("wall_excess_m", 0.3, 0.01, 100),
                section.number("gate_probability", 0.999, 0.5, 0.999999999));
    }

    /** Its horizontal distance from the body's origin. */
    double armM() {
        return Math.hypot(positionM.x(), positionM.y());
    }

    /** With the stated calibration taken out. */
    public double rangeM(Sample sample) {
        return (sample.value("range_m") - biasM) / scale;
    }

    /** Of a range with that noise, where no state holds the anchor's slow error. */
    double varianceM2(double noiseM, RangeAnchor anchor) {
        return noiseM * noiseM + slowSigmaM * slowSigmaM + anchor.relativeSigmaM() * anchor.relativeSigmaM();
    }

    /** A sigma of zero is a driver's way to say that it has none. */
    public double sigmaM(Sample sample) {
        double statedM = sample.value("range_sigma_m");
        return statedM == 0 ? sigmaM : Math.max(MIN_SIGMA_M, Math.min(1e4, statedM));
    }
}
