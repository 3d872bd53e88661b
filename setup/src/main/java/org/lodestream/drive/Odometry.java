package org.lodestream.drive;

import org.lodestream.geometry.Vector3;

/**
 * What dead reckoning has summed since a drive began.
 *
 * @param yawRad not wrapped
 * @param sweptRad the turns in both directions
 * @param movingS the time in which it was not parked
 * @param unseenM how far it may have moved while its sensors were silent, like {@code unseenRad}
 */
public record Odometry(
        double xM,
        double yM,
        double yawRad,
        double travelM,
        double sweptRad,
        double movingS,
        double unseenM,
        double unseenRad) {
    static final Odometry ZERO = new Odometry(0, 0, 0, 0, 0, 0, 0, 0);

    /** Lies the given share of the way to the other. */
    Odometry toward(Odometry other, double share) {
        return new Odometry(
                xM + share * (other.xM - xM),
                yM + share * (other.yM - yM),
                yawRad + share * (other.yawRad - yawRad),
                travelM + share * (other.travelM - travelM),
                sweptRad + share * (other.sweptRad - sweptRad),
                movingS + share * (other.movingS - movingS),
                other.unseenM,
                other.unseenRad);
    }

    /** Where the other lies in this one's body frame: forward, left and the turn. */
    public Vector3 to(Odometry other) {
        return new Vector3(other.xM - xM, other.yM - yM, other.yawRad - yawRad).yawed(-yawRad);
    }
}
