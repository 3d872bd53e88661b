package org.lodestream.integrity;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.filter.BeliefState;
import org.lodestream.records.Source;

/** Why one robot's pose should be believed, and why it should not. */
public final class ArbiterState {
    final HealthBook health = new HealthBook();
    final List<Witness> witnesses = new ArrayList<>();
    final Suspicion suspicion = new Suspicion();

    /** For how long sources have agreed with the pose, up to the time that it takes to overrule any. */
    double supportS;

    double agreedAtS;
    /** The filter has lost the robot, and no source has agreed with it since. Driving back may shrink the ellipse, but finds nothing. */
    boolean lost;
    /** How far beyond its sigma the robot could have got since a source last agreed. */
    double slackM;

    double relocatedAtS = Double.NEGATIVE_INFINITY;

    /** Takes over the agreements that the first release stored with the belief. */
    public static ArbiterState after(BeliefState belief) {
        ArbiterState state = new ArbiterState();
        belief.takeAgreements((name, agreement) -> {
            Witness witness = state.witness(
                    switch (name) {
                        case "gnss" -> Source.GNSS;
                        case "magnetic_field" -> Source.MAGNETOMETER;
                        case "marker" -> Source.CAMERA;
                        case "floor_magnet" -> Source.HALL;
                        default -> Source.POSE_FIX;
                    });
            witness.vouchedAtM = agreement.travelM();
            witness.vouchedAtS = agreement.clockS();
            state.supportS = Math.max(state.supportS, agreement.clockS());
        });
        return state;
    }

    Witness witness(Source source) {
        for (Witness witness : witnesses) {
            if (witness.source == source) {
                return witness;
            }
        }
        Witness first = new Witness(source);
        witnesses.add(first);
        return first;
    }
}
