package org.lodestream.attitude;

import org.lodestream.filter.Audit;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Gate;
import org.lodestream.filter.Measurement;
import org.lodestream.integrity.HealthBook;
import org.lodestream.records.Outcome;
import org.lodestream.records.Source;

/** Gates one robot's readings of tilt. One far reading is a jolt; two alike in a row are a ramp. */
public final class TiltGate {
    private static final Gate GATE = new Gate(0.999);

    /** No wheeled robot drives on a greater change of slope than this. */
    private static final double MAX_RAMP_RAD = 0.8;

    /** A slope that is inferred from an acceleration is the likelier to be the sensor's fault. */
    private static final double MAX_INFERRED_RAMP_RAD = 0.3;

    private double gatedRad;

    /** The measurement has one row, in radians. */
    public Outcome update(Ekf filter, Measurement tilt, Source source, HealthBook health) {
        double offRad = tilt.innovation(0);
        filter.audit(
                source == Source.ACCELEROMETER ? Audit.Channel.ACCELEROMETER : Audit.Channel.INCLINOMETER, tilt, 1);
        Outcome outcome = filter.update(tilt, GATE);
        if (outcome == Outcome.GATED
                && offRad * gatedRad > 0
                && Math.abs(offRad) < (source == Source.ACCELEROMETER ? MAX_INFERRED_RAMP_RAD : MAX_RAMP_RAD)) {
            filter.model().loosenTilt(filter, offRad * offRad);
            outcome = filter.update(tilt, GATE);
        }
        health.tried(source, filter.lastTrial(GATE));
        gatedRad = outcome == Outcome.GATED ? offRad : 0;
        return outcome;
    }
}
