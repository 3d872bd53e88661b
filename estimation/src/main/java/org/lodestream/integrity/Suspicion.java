package org.lodestream.integrity;

import org.lodestream.filter.Belief;
import org.lodestream.records.Condition;
import org.lodestream.records.Source;
import org.lodestream.stage.Findings;
import org.lodestream.stage.Increment;

/**
 * Motion that the drive may have missed: its speed jumped as no robot's does, the field changes while it reports rest, or
 * it stands charged. That widens the published ellipse and not the filter, so it is gone without a trace once a source
 * shows it groundless.
 */
final class Suspicion {
    /** A source clears a jump when the error that it would have caused is this many times what the source sees. */
    private static final double CLEARLY = 3;
    /** With no source to confirm or clear it by then, the jump is taken to have been real. */
    private static final double LAPSES_S = 30;
    /** A forklift passes in less. */
    private static final double STIRRED_TO_CHARGE_S = 8;

    private static final double RAMP_S = 0.3;
    private static final double STEADY_S = 4;
    private static final double CHARGE_S = 5;
    /** A wrong place fits the field by chance for a while, so the field clears a suspicion only after this far. */
    private static final double PROOF_M = 2;

    private double jumpMps;
    private double jumpM;
    private double sinceJumpS;
    private double missedM;
    private double agreedM;
    private double stirredS;
    private double sinceStirS;

    void pass(Increment step, boolean witnessed, Belief belief, HealthBook health) {
        Findings found = step.findings();
        if (found.fieldAsAtStop || (found.speedJumpMps > 0 && jumpMps > 0 && sinceJumpS < RAMP_S)) {
            // The robot really has stopped, or its speed changed over several readings, as a real one's does.
            forgetJump();
        } else if (found.speedJumpMps > 0 && jumpMps > 0) {
            // A second jump is the way back.
            confirm(belief, health);
            jumpMps = 0;
        } else if (found.speedJumpMps > 0 && witnessed) {
            jumpMps = found.speedJumpMps;
            sinceJumpS = 0;
        }
        sinceJumpS += step.dtS;
        jumpM += jumpMps * step.dtS;
        if (sinceJumpS > LAPSES_S || health.isSetAside(Source.DRIVE)) {
            forgetJump();
        }
        sinceStirS = found.stirredS > 0 ? 0 : sinceStirS + step.dtS;
        stirredS = sinceStirS > STEADY_S ? 0 : stirredS + found.stirredS;
        if (found.stirredS > 0 && witnessed && step.hasDrive) {
            missedM += found.cruiseMps * found.stirredS;
            agreedM = 0;
            if (stirredS > STIRRED_TO_CHARGE_S && !health.hasJumped(Source.MAGNETOMETER, LAPSES_S)) {
                health.charge(
                        Source.DRIVE, Condition.DISAGREEING, "it reads rest while the field keeps changing", CHARGE_S);
            }
        } else if (found.fieldAsAtStop && stirredS < STIRRED_TO_CHARGE_S && agreedM == 0) {
            missedM = Math.max(0, missedM - CLEARLY * found.cruiseMps * step.dtS);
        } else if (health.isCharged(Source.DRIVE) && !health.isSetAside(Source.DRIVE) && !step.parked && witnessed) {
            missedM += Math.max(step.distanceM(), found.cruiseMps * step.dtS) / 2;
        }
    }

    /** A source that measures a position finds the pose this far off. */
    void agree(double offM, double sigmaM, Belief belief, HealthBook health) {
        if (jumpM > CLEARLY * Math.max(offM, sigmaM)) {
            forgetJump();
        } else if (offM > 2 * sigmaM && jumpM > offM / 2) {
            confirm(belief, health);
        }
        missedM = 0;
    }

    /** The field has fitted the pose for this much further. */
    void fit(double drivenM) {
        agreedM = doubtM() > 0 ? agreedM + drivenM : 0;
        if (agreedM > PROOF_M) {
            forget();
        }
    }

    void misfit() {
        agreedM = 0;
    }

    /** A source disputes the pose. */
    void dispute(Belief belief, HealthBook health) {
        if (jumpMps > 0) {
            confirm(belief, health);
        }
    }

    double doubtM() {
        return Math.max(jumpM, missedM);
    }

    void forget() {
        forgetJump();
        missedM = 0;
        agreedM = 0;
    }

    private void confirm(Belief belief, HealthBook health) {
        belief.loosen(jumpM, 0);
        jumpM = 0;
        sinceJumpS = 0;
        health.charge(Source.DRIVE, Condition.DISAGREEING, "its speed jumped, and the robot's did not", CHARGE_S);
    }

    private void forgetJump() {
        jumpMps = 0;
        jumpM = 0;
    }
}
