package org.lodestream.wheeled;

import org.lodestream.filter.Audit;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Gate;
import org.lodestream.filter.Measurement;
import org.lodestream.filter.Trial;
import org.lodestream.integrity.Aid;
import org.lodestream.integrity.Arbiter;
import org.lodestream.integrity.HealthBook;
import org.lodestream.records.Outcome;
import org.lodestream.records.Source;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/** Compares the wheels' turn with the gyro's. Nothing else tells left slip from right, or shows skid, while a gyro steers. */
public final class WheelTurn implements Aid<WheelTurn.Memory> {
    private static final String SOURCE = "wheel_turn";
    private static final double EVERY_M = 0.5;
    private static final double EVERY_RAD = 0.5;

    /** Skid varies from turn to turn, and must not be mistaken for an error of the gyro. */
    private static final double SKID_SHARE = 0.2;

    private static final double AFTER_JUMP_S = 3;
    private static final Gate GATE = new Gate(0.999);

    public static final class Memory {
        double dtS;
        double forwardM;
        double wheelRad;
        double gyroRad;
        double sweptRad;
    }

    private final PlanarModel model;

    public WheelTurn(PlanarModel model) {
        this.model = model;
    }

    @Override
    public void step(Memory sums, Tick tick, Belief belief, Arbiter arbiter, Robot robot) {
        Increment step = tick.increment();
        if (step.parked
                || !step.hasGyro
                || !step.hasWheelTurn
                || step.findings().isOut(Source.DRIVE)) {
            return;
        }
        sums.dtS += step.dtS;
        sums.forwardM += step.forwardM;
        sums.wheelRad += step.wheelTurnRad;
        sums.gyroRad += step.gyroTurnRad;
        sums.sweptRad += Math.abs(step.wheelTurnRad);
        if (Math.abs(sums.forwardM) >= EVERY_M || sums.sweptRad >= EVERY_RAD) {
            robot.out().outcome(SOURCE, compare(sums, belief, arbiter.health()));
            sums.dtS = 0;
            sums.forwardM = 0;
            sums.wheelRad = 0;
            sums.gyroRad = 0;
            sums.sweptRad = 0;
        }
    }

    private Outcome compare(Memory sums, Belief belief, HealthBook health) {
        Ekf filter = belief.filter();
        filter.nis(measure(filter, sums));
        Trial trial = filter.lastTrial(GATE);
        if (filter.audited()) {
            filter.audit(Audit.Channel.WHEEL_TURN, measure(filter, sums), 1);
        }
        health.compared(trial);
        if (!trial.passed() && !health.isCharged(Source.DRIVE) && belief.placed()) {
            // The gyro steers, and may be the one that is wrong.
            filter.addCovariance(
                    PlanarModel.YAW, PlanarModel.YAW, Math.min(1, trial.innovation() * trial.innovation()));
        }
        // A fault must not be learned as slip.
        return health.isMotionAtFault() || health.hasJumped(Source.GYRO, AFTER_JUMP_S)
                ? Outcome.UNUSED
                : filter.update(measure(filter, sums), GATE);
    }

    /** The two corrected turns should be equal: 0 = wheels - gyro. */
    Measurement measure(Ekf filter, Memory sums) {
        double[] wheelJacobian = new double[PlanarModel.STATES];
        double[] gyroJacobian = new double[PlanarModel.STATES];
        double differenceRad = model.wheelTurnRad(filter, sums.forwardM, sums.wheelRad, wheelJacobian)
                - PlanarModel.gyroTurnRad(filter, sums.gyroRad, sums.dtS, gyroJacobian);
        Measurement turn = filter.measurement(1)
                .row(
                        0,
                        -differenceRad,
                        model.wheelTurnVariance(sums.forwardM, sums.sweptRad)
                                + Math.pow(SKID_SHARE * sums.sweptRad, 2));
        for (int i = 0; i < PlanarModel.STATES; i++) {
            turn.byState(0, i, wheelJacobian[i] - gyroJacobian[i]);
        }
        return turn;
    }
}
