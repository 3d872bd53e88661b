package org.lodestream.integrity.screening;

import org.lodestream.integrity.source.ScreeningRules;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** The rhythm of one sensor's readings, and whether they have stopped. */
final class TimeoutMonitor implements Stored {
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
    double noteReading(ScreeningRules rules) {
        double sinceS = silentS;
        if (readings > 0) {
            // An outage must not teach that outages are normal, but a sensor that has many slowly earns more patience.
            double intervalS = rules.isSporadic() ? silentS : Math.min(silentS, Math.max(limitS, sharedS));
            usualS += (intervalS - usualS) / Math.min(readings, 50);
            longestS = Math.max(longestS * (rules.isSporadic() ? 1 : 0.999), readings == 1 ? silentS : intervalS);
        }
        readings = Math.min(readings + 1, 1000);
        silentS = 0;
        sharedS = 0;
        limitS = limitS(rules);
        return sinceS;
    }

    boolean isStale(ScreeningRules rules) {
        return silentS - sharedS > limitS && readings >= rules.readingsToJudge();
    }

    private double limitS(ScreeningRules rules) {

        return Math.max(
                rules.leastTimeoutS(), Math.max(USUAL_INTERVALS * usualS, (rules.isSporadic() ? 10 : 2) * longestS));
    }

    @Override
    public void transfer(StateIo io) {
        readings = io.field(readings);
        silentS = io.field(silentS);
        sharedS = io.field(sharedS);
        usualS = io.field(usualS);
        longestS = io.field(longestS);
        limitS = io.field(limitS);
    }
}
