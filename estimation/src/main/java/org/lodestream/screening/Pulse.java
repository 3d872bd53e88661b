package org.lodestream.screening;

import org.lodestream.records.Source;

/** The rhythm of one sensor's readings, and whether they have stopped. */
final class Pulse {
    private static final double USUAL_INTERVALS = 5;

    private int readings;
    private double silentS;
    /** The longest step of this silence. All sensors paused for it, so it is not held against this one. */
    private double sharedS;

    private double usualS;
    private double longestS;
    private double limitS;

    void pass(double dtS) {
        silentS += dtS;
        sharedS = Math.max(sharedS, dtS);
    }

    /** Returns the time since the last reading. */
    double beat(Source source) {
        double sinceS = silentS;
        if (readings > 0) {
            // An outage must not teach that outages are normal, but a sensor that has many slowly earns more patience.
            double intervalS = isSporadic(source) ? silentS : Math.min(silentS, Math.max(limitS, sharedS));
            usualS += (intervalS - usualS) / Math.min(readings, 50);
            longestS = Math.max(longestS * (isSporadic(source) ? 1 : 0.999), readings == 1 ? silentS : intervalS);
        }
        readings = Math.min(readings + 1, 1000);
        silentS = 0;
        sharedS = 0;
        limitS = limitS(source);
        return sinceS;
    }

    boolean isStale(Source source) {
        return silentS - sharedS > limitS && readings >= readingsToJudge(source);
    }

    private double limitS(Source source) {
        double leastS = switch (source) {
            case DRIVE, GYRO, ACCELEROMETER -> 0.5;
            case GNSS -> 5;
            default -> 3;
        };
        return Math.max(leastS, Math.max(USUAL_INTERVALS * usualS, (isSporadic(source) ? 10 : 2) * longestS));
    }

    /** These say nothing when there is nothing to see, so only a steady stream of them can be missed. */
    private static boolean isSporadic(Source source) {
        return source == Source.CAMERA || source == Source.POSE_FIX || source == Source.HALL;
    }

    private static int readingsToJudge(Source source) {
        return source == Source.CAMERA || source == Source.HALL ? 200 : source == Source.POSE_FIX ? 15 : 3;
    }
}
