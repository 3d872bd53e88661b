package org.lodestream.aid.gnss;

import org.lodestream.filter.Belief;
import org.lodestream.geometry.Vector3;
import org.lodestream.integrity.SensorHealth;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.stage.Increment;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * Checks the drive against the fixes, leg by leg. A receiver that jumps spoils one leg. Legs in a row that are all too
 * long, too short or backwards by the same factor show that the drive is wrong.
 */
final class CourseMonitor implements Stored {
    /** A leg ends when the fixes or the wheels have gone this many sigmas, or else starts again after a minute. */
    private static final double LEG_SIGMAS = 4;

    private static final double MIN_LEG_M = 3;
    private static final double MAX_LEG_S = 60;
    private static final double SOUND_SHARE = 0.35;
    private static final int LEGS_TO_FLAG = 3;

    private boolean begun;
    private double eastM;
    private double northM;
    private double odomXM;
    private double odomYM;
    private double legS;
    private double lastRatio;
    private int wrongLegs;

    void add(GnssFix fix, double intervalS, Increment step, Belief belief, SensorHealth health) {
        legS += intervalS;
        Vector3 seenM = new Vector3(fix.antennaM().x() - eastM, fix.antennaM().y() - northM, 0);
        Vector3 drivenM = new Vector3(step.odomXM - odomXM, step.odomYM - odomYM, 0);
        double legM = Math.max(seenM.norm(), drivenM.norm());
        if (begun && legS <= MAX_LEG_S && (legS < 1 || legM < Math.max(MIN_LEG_M, LEG_SIGMAS * fix.sigmaM()))) {
            return;
        }
        if (begun && legS <= MAX_LEG_S && !step.findings().isOut(HealthSource.DRIVE)) {
            boolean backwards = belief.placed()
                    && seenM.dot(drivenM.yawed(belief.yawRad() - step.odomYawRad))
                            < -0.9 * seenM.norm() * drivenM.norm();
            judge(((backwards ? -1 : 1) * drivenM.norm() - seenM.norm()) / legM, health);
        } else {
            wrongLegs = 0;
        }
        begun = true;
        eastM = fix.antennaM().x();
        northM = fix.antennaM().y();
        odomXM = step.odomXM;
        odomYM = step.odomYM;
        legS = 0;
    }

    private void judge(double ratio, SensorHealth health) {
        if (Math.abs(ratio) <= SOUND_SHARE) {
            if (health.isSetAside(HealthSource.DRIVE)) {
                health.clear(HealthSource.DRIVE);
            }
            wrongLegs = 0;
        } else {
            wrongLegs = wrongLegs > 0 && Math.abs(ratio - lastRatio) <= SOUND_SHARE ? wrongLegs + 1 : 1;
            if (wrongLegs >= LEGS_TO_FLAG || !health.isGood(HealthSource.DRIVE)) {
                health.setAside(HealthSource.DRIVE, "its way is not the one that the satellites show", 3 * legS + 3);
            }
        }
        lastRatio = ratio;
    }

    @Override
    public void transfer(StateIo io) {
        begun = io.field(begun);
        eastM = io.field(eastM);
        northM = io.field(northM);
        odomXM = io.field(odomXM);
        odomYM = io.field(odomYM);
        legS = io.field(legS);
        lastRatio = io.field(lastRatio);
        wrongLegs = io.field(wrongLegs);
    }
}
