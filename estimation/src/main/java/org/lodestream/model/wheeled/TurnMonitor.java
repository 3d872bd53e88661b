package org.lodestream.model.wheeled;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Belief;
import org.lodestream.integrity.SensorHealth;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Angles;
import org.lodestream.records.Condition;
import org.lodestream.stage.Increment;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * Notices when the gyro and the wheels tell of different turns. Until it is known which is wrong, the heading is as
 * uncertain as they are apart. A jump in one's readings decides it, or else the way that other sources then turn the heading.
 */
public final class TurnMonitor {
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
    /** On a straight even a dead gyro agrees, so a flag ends only after a turn, or after this long. */
    private static final double PROBATION_S = 20;

    private static final double PROBATION_RAD = 0.7;

    public static final class Memory implements Stored {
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
        boolean flagged;

        @Nullable
        HealthSource culprit;

        @Override
        public void transfer(StateIo io) {
            apartRad = io.field(apartRad);
            sweptRad = io.field(sweptRad);
            drivenM = io.field(drivenM);
            disputed = io.field(disputed);
            disputedS = io.field(disputedS);
            owedRad = io.field(owedRad);
            gyroYawRad = io.field(gyroYawRad);
            agreedRad = io.field(agreedRad);
            flagged = io.field(flagged);
            culprit = io.optional(culprit, HealthSource.CODEC);
        }
    }

    private final PlanarModel model;
    private final double[] scratch = new double[PlanarModel.STATES];

    public TurnMonitor(PlanarModel model) {
        this.model = model;
    }

    /** Call it before the prediction. */
    public void step(Memory memory, Increment step, Belief belief, SensorHealth health) {
        boolean both = step.hasGyro
                && step.hasWheelTurn
                && !step.parked
                && !step.findings().isOut(HealthSource.DRIVE);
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
        limitRad *= health.hasJumped(HealthSource.GYRO, MEMORY_S) ? AFTER_JUMP_SHARE : 1;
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
                inflate(belief, Math.abs(wheelRad - gyroRad), step.distanceM());
            }
        } else if (memory.flagged) {
            memory.agreedRad = Math.max(
                    0,
                    memory.agreedRad + Math.min(Math.abs(wheelRad), Math.abs(gyroRad)) - Math.abs(wheelRad - gyroRad));
            if (memory.agreedRad > PROBATION_RAD) {
                health.clear(HealthSource.GYRO);
                health.clear(HealthSource.DRIVE);
                memory.flagged = false;
            }
        }
    }

    private static void begin(Memory memory, double apartRad, Belief belief, SensorHealth health) {
        boolean gyroJumped = health.hasJumped(HealthSource.GYRO, 2 * MEMORY_S);
        boolean driveJumped = health.hasJumped(HealthSource.DRIVE, PROBATION_S);
        boolean again = memory.culprit != null && !health.isGood(memory.culprit);
        memory.culprit = again
                ? memory.culprit
                : gyroJumped == driveJumped ? null : gyroJumped ? HealthSource.GYRO : HealthSource.DRIVE;
        memory.disputedS = 0;
        memory.agreedRad = 0;
        memory.owedRad = apartRad;
        memory.gyroYawRad = belief.yawRad();
        if (!again && memory.culprit != HealthSource.DRIVE) {
            belief.inflate(0, Math.abs(apartRad));
        }
        if (!again && memory.culprit == HealthSource.GYRO) {
            belief.filter().model().turnTo(belief.filter(), Angles.wrap(belief.yawRad() + apartRad));
        }
    }

    private static void decide(Memory memory, Belief belief, SensorHealth health) {
        double owedRad = Angles.wrap(memory.owedRad);
        if (memory.culprit == null
                && belief.placed()
                && memory.disputedS > 0
                && CLEARLY * yawSigmaRad(belief) < Math.abs(owedRad)) {
            double correctedRad = Angles.wrap(belief.yawRad() - memory.gyroYawRad);
            memory.culprit = Math.abs(correctedRad) < Math.abs(owedRad) / 3
                    ? HealthSource.DRIVE
                    : Math.abs(Angles.wrap(correctedRad - owedRad)) < Math.abs(owedRad) / 3 ? HealthSource.GYRO : null;
            if (memory.culprit != null) {
                health.clear(memory.culprit == HealthSource.GYRO ? HealthSource.DRIVE : HealthSource.GYRO);
            }
        }
        if (memory.culprit == HealthSource.GYRO) {
            health.setAside(HealthSource.GYRO, "its turns are not the robot's", PROBATION_S);
        } else if (memory.culprit == HealthSource.DRIVE) {
            health.flagFault(HealthSource.DRIVE, Condition.DISAGREEING, "its turns are not the robot's", PROBATION_S);
        } else if (memory.disputedS > UNDECIDED_S) {
            for (HealthSource source : List.of(HealthSource.GYRO, HealthSource.DRIVE)) {
                health.flagFault(
                        source,
                        Condition.DISAGREEING,
                        "the two sensors of the turn differ, and nothing shows which is right",
                        PROBATION_S);
            }
        }
        memory.flagged |= memory.culprit != null || memory.disputedS > UNDECIDED_S;
    }

    /** A wide heading also shortens the way that the robot makes good, which the linearised filter cannot see. */
    private static void inflate(Belief belief, double byRad, double drivenM) {
        double sigmaRad = yawSigmaRad(belief);
        belief.inflate(
                drivenM * Math.min(1, sigmaRad * sigmaRad / 2), sigmaRad < Math.PI ? Math.min(byRad, Math.PI) : 0);
    }

    private static double yawSigmaRad(Belief belief) {
        return Math.sqrt(belief.filter().covariance(PlanarModel.YAW, PlanarModel.YAW));
    }
}
