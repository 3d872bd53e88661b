package org.lodestream.wheeled;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Belief;
import org.lodestream.integrity.HealthBook;
import org.lodestream.records.Angles;
import org.lodestream.records.Condition;
import org.lodestream.records.Source;
import org.lodestream.stage.Increment;

/**
 * Notices when the gyro and the wheels tell of different turns. Until it is known which is wrong, the heading is as
 * uncertain as they are apart. A jump in one's readings decides it, or else the way that other sources then turn the heading.
 */
public final class TurnWatch {
    private static final double MEMORY_S = 3;
    /** They may be apart by this much, and this share of the turn, and this many of the wheels' sigmas. */
    private static final double SLACK_RAD = 0.2;

    private static final double SLACK_SHARE = 0.8;
    private static final double SLACK_SIGMAS = 4;
    /** A gyro that has just jumped gets this share of that slack. */
    private static final double AFTER_JUMP_SHARE = 0.5;
    /** The heading must be known this many times better than they are apart to decide between them. */
    private static final double CLEARLY = 5;

    private static final double UNDECIDED_S = 3;
    /** On a straight even a dead gyro agrees, so a charge ends only after a turn, or after this long. */
    private static final double PROBATION_S = 20;

    private static final double PROBATION_RAD = 0.7;

    public static final class Memory {
        /** Sums that fade: the wheels' turn less the gyro's, the smaller of the two, and the way. */
        double apartRad;

        double sweptRad;
        double drivenM;

        boolean disputed;
        double disputedS;
        /** Since the dispute began: how far they have come apart, and the heading that the gyro alone gives. */
        double owedRad;

        double gyroYawRad;
        double agreedRad;
        boolean charged;

        @Nullable
        Source culprit;
    }

    private final PlanarModel model;
    private final double[] scratch = new double[PlanarModel.STATES];

    public TurnWatch(PlanarModel model) {
        this.model = model;
    }

    /** Call it before the prediction. */
    public void step(Memory memory, Increment step, Belief belief, HealthBook health) {
        boolean both = step.hasGyro
                && step.hasWheelTurn
                && !step.parked
                && !step.findings().isOut(Source.DRIVE);
        double wheelRad = both ? model.wheelTurnRad(belief.filter(), step.forwardM, step.wheelTurnRad, scratch) : 0;
        double gyroRad = both ? PlanarModel.gyroTurnRad(belief.filter(), step.gyroTurnRad, step.dtS, scratch) : 0;
        // A reading in the wrong unit must not take minutes to fade.
        double keep = step.startsSegment()
                ? 0
                : Math.max(0, 1 - step.dtS / MEMORY_S) / Math.max(1, Math.abs(memory.apartRad) / Math.PI);
        memory.apartRad = keep * memory.apartRad + wheelRad - gyroRad;
        memory.sweptRad = keep * memory.sweptRad + Math.min(Math.abs(wheelRad), Math.abs(gyroRad));
        memory.drivenM = keep * memory.drivenM + step.distanceM();
        double limitRad = SLACK_RAD
                + SLACK_SHARE * memory.sweptRad
                + SLACK_SIGMAS * Math.sqrt(model.wheelTurnVariance(memory.drivenM, 0));
        limitRad *= health.hasJumped(Source.GYRO, MEMORY_S) ? AFTER_JUMP_SHARE : 1;
        boolean disputed = Math.abs(memory.apartRad) > (memory.disputed ? limitRad / 2 : limitRad);
        if (disputed && !memory.disputed) {
            begin(memory, memory.apartRad - (wheelRad - gyroRad), belief, health);
        }
        memory.disputed = disputed;
        if (disputed) {
            decide(memory, belief, health);
            memory.disputedS += step.dtS;
            memory.owedRad += wheelRad - gyroRad;
            memory.gyroYawRad += gyroRad;
            if (memory.culprit == null) {
                loosen(belief, Math.abs(wheelRad - gyroRad), step.distanceM());
            }
        } else if (memory.charged) {
            memory.agreedRad = Math.max(
                    0,
                    memory.agreedRad + Math.min(Math.abs(wheelRad), Math.abs(gyroRad)) - Math.abs(wheelRad - gyroRad));
            if (memory.agreedRad > PROBATION_RAD) {
                health.clear(Source.GYRO);
                health.clear(Source.DRIVE);
                memory.charged = false;
            }
        }
    }

    private static void begin(Memory memory, double apartRad, Belief belief, HealthBook health) {
        boolean gyroJumped = health.hasJumped(Source.GYRO, 2 * MEMORY_S);
        boolean driveJumped = health.hasJumped(Source.DRIVE, PROBATION_S);
        boolean again = memory.culprit != null && !health.isGood(memory.culprit);
        memory.culprit =
                again ? memory.culprit : gyroJumped == driveJumped ? null : gyroJumped ? Source.GYRO : Source.DRIVE;
        memory.disputedS = 0;
        memory.agreedRad = 0;
        memory.owedRad = apartRad;
        memory.gyroYawRad = belief.yawRad();
        if (!again && memory.culprit != Source.DRIVE) {
            belief.loosen(0, Math.abs(apartRad));
        }
        if (!again && memory.culprit == Source.GYRO) {
            belief.filter().model().turnTo(belief.filter(), Angles.wrap(belief.yawRad() + apartRad));
        }
    }

    private static void decide(Memory memory, Belief belief, HealthBook health) {
        double owedRad = Angles.wrap(memory.owedRad);
        if (memory.culprit == null
                && belief.placed()
                && memory.disputedS > 0
                && CLEARLY * yawSigmaRad(belief) < Math.abs(owedRad)) {
            double correctedRad = Angles.wrap(belief.yawRad() - memory.gyroYawRad);
            memory.culprit = Math.abs(correctedRad) < Math.abs(owedRad) / 3
                    ? Source.DRIVE
                    : Math.abs(Angles.wrap(correctedRad - owedRad)) < Math.abs(owedRad) / 3 ? Source.GYRO : null;
            if (memory.culprit != null) {
                health.clear(memory.culprit == Source.GYRO ? Source.DRIVE : Source.GYRO);
            }
        }
        if (memory.culprit == Source.GYRO) {
            health.setAside(Source.GYRO, "its turns are not the robot's", PROBATION_S);
        } else if (memory.culprit == Source.DRIVE) {
            health.charge(Source.DRIVE, Condition.DISAGREEING, "its turns are not the robot's", PROBATION_S);
        } else if (memory.disputedS > UNDECIDED_S) {
            for (Source source : List.of(Source.GYRO, Source.DRIVE)) {
                health.charge(
                        source,
                        Condition.DISAGREEING,
                        "the two sensors of the turn differ, and nothing shows which is right",
                        PROBATION_S);
            }
        }
        memory.charged |= memory.culprit != null || memory.disputedS > UNDECIDED_S;
    }

    /** A wide heading also shortens the way that the robot makes good, which the linearised filter cannot see. */
    private static void loosen(Belief belief, double byRad, double drivenM) {
        double sigmaRad = yawSigmaRad(belief);
        belief.loosen(
                drivenM * Math.min(1, sigmaRad * sigmaRad / 2), sigmaRad < Math.PI ? Math.min(byRad, Math.PI) : 0);
    }

    private static double yawSigmaRad(Belief belief) {
        return Math.sqrt(belief.filter().covariance(PlanarModel.YAW, PlanarModel.YAW));
    }
}
