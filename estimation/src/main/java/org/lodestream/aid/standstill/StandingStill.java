package org.lodestream.aid.standstill;

import org.lodestream.aid.Aid;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Gate;
import org.lodestream.filter.Measurement;
import org.lodestream.integrity.Arbiter;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** While the robot is parked, whatever its gyro reads is bias. */
final class StandingStill implements Aid<StandingStill.Memory> {
    private static final String SOURCE = "standing_still";

    /** The body may still be swinging when the wheels are told to stop. */
    private static final double SETTLE_S = 0.5;

    private static final double AVERAGE_S = 1;
    private static final Gate GATE = new Gate(0.9999);

    public static final class Memory implements Stored {
        double parkedS;
        double summedS;
        double summedRad;

        @Override
        public void transfer(StateIo io) {
            parkedS = io.field(parkedS);
            summedS = io.field(summedS);
            summedRad = io.field(summedRad);
        }
    }

    @Override
    public void step(Memory memory, Tick tick, Belief belief, Arbiter arbiter, Robot robot) {
        Increment step = tick.increment();
        memory.parkedS = step.parked && step.hasGyro ? memory.parkedS + step.dtS : 0;
        if (memory.parkedS > SETTLE_S) {
            memory.summedS += step.dtS;
            memory.summedRad += step.gyroTurnRad;
            if (memory.summedS < AVERAGE_S) {
                return;
            }
            Ekf filter = belief.filter();
            double noiseVariance = Math.pow(robot.profile().gyro().noiseRadPerSqrtS(), 2) / memory.summedS;
            Measurement bias = filter.measurement(1)
                    .row(0, memory.summedRad / memory.summedS - filter.value(PlanarModel.GYRO_BIAS), noiseVariance)
                    .byState(0, PlanarModel.GYRO_BIAS, 1);
            // The pose is left alone, since a parked robot must not be seen to creep.
            robot.out().outcome(SOURCE, filter.updateOnly(bias, GATE, PlanarModel.GYRO_BIAS));
        }
        memory.summedS = 0;
        memory.summedRad = 0;
    }
}
