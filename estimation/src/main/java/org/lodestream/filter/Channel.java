package org.lodestream.filter;

/**
 * A kind of measurement, as a tuner hears it.
 *
 * @param fromOutside whether it tests the motion sensors against the world, and not only against each other or gravity
 * @param paced whether it is taken by the distance driven, so that its count depends on the odometry
 * @param sharedErrorS readings that come closer than this share their error, and count as one
 */
public record Channel(String label, boolean fromOutside, boolean paced, double sharedErrorS) {
    /** Receivers and compasses smooth what they send over about this long. */
    public static final double SMOOTHED_OVER_S = 8;

    public static Channel of(String label, double sharedErrorS) {
        return new Channel(label, true, false, sharedErrorS);
    }

    public static Channel ofMotion(String label, boolean paced) {
        return new Channel(label, false, paced, 0);
    }
}
