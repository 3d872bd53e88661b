package org.lodestream.aid.gnss;

import java.io.Serializable;
import org.lodestream.geometry.Vector3;
import org.lodestream.site.Section;

/**
 * A satellite receiver.
 *
 * @param sigmaM the whole error along one horizontal axis, for fixes that state none
 * @param minSigmaM a stated sigma is raised to this, for receivers that flatter themselves
 * @param heightRatio the vertical sigma over the horizontal one
 * @param whiteShare the share of the sigma that is new in every fix; the rest is slow
 * @param correlationTimeS over which the slow part is forgotten; raising it makes the filter less sure of what fixes agree on
 * @param offsetSigmaM an error that lasts for most of an hour, beyond the sigma
 * @param recoverAfterS the longest that far fixes must agree with each other before they overrule the pose
 * @param speedWanderMpsPerSqrtS how fast the velocity changes, for a robot that has no sensor of its motion
 */
public record Gnss(
        Vector3 antennaM,
        double sigmaM,
        double minSigmaM,
        double heightRatio,
        boolean useHeight,
        double whiteShare,
        double correlationTimeS,
        double offsetSigmaM,
        double gateProbability,
        double recoverAfterS,
        double speedWanderMpsPerSqrtS)
        implements Serializable {
    static Gnss read(Section section) {
        return new Gnss(
                Vector3.of(section.numbers("position_m", 50, 0, 0, 0)),
                section.number("sigma_m", 2.5, 0.005, 500),
                section.number("min_sigma_m", 0.01, 0.001, 500),
                section.number("height_ratio", 2, 0.1, 100),
                section.flag("use_height", true),
                section.number("white_share", 0.3, 0.01, 1),
                section.number("correlation_time_s", 30, 0.1, 1e5),
                section.number("offset_sigma_m", 0, 0, 100),
                section.number("gate_probability", 0.999, 0.5, 0.999999999),
                section.number("recover_after_s", 90, 1, 1e5),
                section.number("speed_wander_mps_per_sqrt_s", 0.7, 0.001, 100));
    }
}
