package org.lodestream.integrity;

import org.lodestream.filter.Belief;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.integrity.source.Observation;
import org.lodestream.records.Condition;
import org.lodestream.stage.Findings;
import org.lodestream.stage.Increment;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * Motion that the drive may have missed: its speed jumped as no robot's does, the field changes while it reports rest, or
 * it stands flagged. That widens the published ellipse and not the filter, so it is gone without a trace once a source
 * shows it groundless.
 */
final class UnmodelledMotion implements Stored {
    /** A source clears a jump when the error that it would have caused is this many times what the source sees. */
    private static final double CLEARLY = 3;
    /** With no source to confirm or clear it by then, the jump is taken to have been real. */
    private static final double LAPSES_S = 30;
    /** A forklift passes in less. */
    private static final double FIELD_MOTION_TO_FLAG_S = 8;

    private static final double RAMP_S = 0.3;
    private static final double STEADY_S = 4;
    private static final double FLAG_S = 5;
    /** A wrong place fits the field by chance for a while, so the field clears the bound only after this far. */
    private static final double PROOF_M = 2;

    private double jumpMps;
    private double jumpM;
    private double sinceJumpS;
    private double missedM;
    private double agreedM;
    private double fieldMotionS;
    private double sinceFieldMotionS;

    void pass(Increment step, boolean checked, Belief belief, SensorHealth health) {
        Findings found = step.findings();
        if (found.fieldAsAtStop || (found.speedJumpMps > 0 && jumpMps > 0 && sinceJumpS < RAMP_S)) {
            // The robot really has stopped, or its speed changed over several readings, as a real one's does.
            forgetJump();
        } else if (found.speedJumpMps > 0 && jumpMps > 0) {
            // A second jump is the way back.
            confirm(belief, health);
            jumpMps = 0;
        } else if (found.speedJumpMps > 0 && checked) {
            jumpMps = found.speedJumpMps;
            sinceJumpS = 0;
        }
        sinceJumpS += step.dtS;
        jumpM += jumpMps * step.dtS;
        if (sinceJumpS > LAPSES_S || health.isSetAside(HealthSource.DRIVE)) {
            forgetJump();
        }
        sinceFieldMotionS = found.fieldMotionS > 0 ? 0 : sinceFieldMotionS + step.dtS;
        fieldMotionS = sinceFieldMotionS > STEADY_S ? 0 : fieldMotionS + found.fieldMotionS;
        if (found.fieldMotionS > 0 && checked && step.hasDrive) {
            missedM += found.cruiseMps * found.fieldMotionS;
            agreedM = 0;
            if (fieldMotionS > FIELD_MOTION_TO_FLAG_S
                    && HealthSource.all().stream()
                            .noneMatch(source ->
                                    source.observation() == Observation.FIELD && health.hasJumped(source, LAPSES_S))) {
                health.flagFault(
                        HealthSource.DRIVE,
                        Condition.DISAGREEING,
                        "it reads rest while the field keeps changing",
                        FLAG_S);
            }
        } else if (found.fieldAsAtStop && fieldMotionS < FIELD_MOTION_TO_FLAG_S && agreedM == 0) {
            missedM = Math.max(0, missedM - CLEARLY * found.cruiseMps * step.dtS);
        } else if (health.isFlagged(HealthSource.DRIVE)
                && !health.isSetAside(HealthSource.DRIVE)
                && !step.parked
                && checked) {
            missedM += Math.max(step.distanceM(), found.cruiseMps * step.dtS) / 2;
        }
    }

    /** A source that measures a position finds the pose this far off. */
    void agree(double offM, double sigmaM, Belief belief, SensorHealth health) {
        if (jumpM > CLEARLY * Math.max(offM, sigmaM)) {
            forgetJump();
        } else if (offM > 2 * sigmaM && jumpM > offM / 2) {
            confirm(belief, health);
        }
        missedM = 0;
    }

    /** The field has fitted the pose for this much further. */
    void fit(double drivenM) {
        agreedM = inflationM() > 0 ? agreedM + drivenM : 0;
        if (agreedM > PROOF_M) {
            forget();
        }
    }

    void misfit() {
        agreedM = 0;
    }

    /** A source disputes the pose. */
    void dispute(Belief belief, SensorHealth health) {
        if (jumpMps > 0) {
            confirm(belief, health);
        }
    }

    double inflationM() {
        return Math.max(jumpM, missedM);
    }

    void forget() {
        forgetJump();
        missedM = 0;
        agreedM = 0;
    }

    private void confirm(Belief belief, SensorHealth health) {
        belief.inflate(jumpM, 0);
        jumpM = 0;
        sinceJumpS = 0;
        health.flagFault(
                HealthSource.DRIVE, Condition.DISAGREEING, "its speed jumped, and the robot's did not", FLAG_S);
    }

    private void forgetJump() {
        jumpMps = 0;
        jumpM = 0;
    }

    @Override
    public void transfer(StateIo io) {
        jumpMps = io.field(jumpMps);
        jumpM = io.field(jumpM);
        sinceJumpS = io.field(sinceJumpS);
        missedM = io.field(missedM);
        agreedM = io.field(agreedM);
        fieldMotionS = io.field(fieldMotionS);
        sinceFieldMotionS = io.field(sinceFieldMotionS);
    }
}
