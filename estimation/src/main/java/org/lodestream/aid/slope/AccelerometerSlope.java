package org.lodestream.aid.slope;

import java.util.Set;
import org.lodestream.aid.Aid;
import org.lodestream.aid.TiltGate;
import org.lodestream.aid.inclinometer.InclinometerPlugin;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Channel;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Measurement;
import org.lodestream.integrity.Arbiter;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.model.wheeled.TerrainModel;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.site.Accelerometer;
import org.lodestream.site.Profile;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Where there is no inclinometer, the forward specific force less the wheels' acceleration shows the slope. */
final class AccelerometerSlope implements Aid<AccelerometerSlope.Memory> {
    private static final String SOURCE = "accelerometer";
    private static final double GRAVITY_MPS2 = 9.80665;

    /** Long enough to average vibration out, and to take a difference of wheel speeds. */
    private static final double AVERAGE_S = 0.5;

    private static final double NOISE_MPS2 = 0.15;

    /** The body squats and the wheels slip as the speed changes, by this share of the acceleration. */
    private static final double ACCELERATION_SHARE = 0.2;

    private static final double INCLINOMETER_HOLDS_S = 5;

    /** A slope that is inferred from an acceleration is the likelier to be the sensor's fault. */
    private static final double MAX_INFERRED_RAMP_RAD = 0.3;

    static final Channel CHANNEL = Channel.ofMotion(SOURCE, false);

    public static final class Memory implements Stored {
        double inclinometerHoldsS;
        double summedS;
        double summedMps2;
        int samples;
        double fromSpeedMps;
        TiltGate gate = new TiltGate();

        @Override
        public void transfer(StateIo io) {
            inclinometerHoldsS = io.field(inclinometerHoldsS);
            summedS = io.field(summedS);
            summedMps2 = io.field(summedMps2);
            samples = io.field(samples);
            fromSpeedMps = io.field(fromSpeedMps);
            gate.transfer(io);
        }
    }

    private final Accelerometer settings;
    private final boolean yieldsToInclinometer;

    public AccelerometerSlope(Profile profile) {
        settings = profile.accelerometer();
        yieldsToInclinometer = profile.aids().contains(InclinometerPlugin.NAME);
    }

    @Override
    public Set<Sensor> sensors() {
        return Set.of(Sensor.ACCEL);
    }

    @Override
    public void step(Memory memory, Tick tick, Belief belief, Arbiter arbiter, Robot robot) {
        Increment step = tick.increment();
        boolean inclinometer = yieldsToInclinometer
                && tick.sample(Sensor.INCLINOMETER) != null
                && arbiter.health().isGood(HealthSource.behind(Sensor.INCLINOMETER));
        memory.inclinometerHoldsS =
                inclinometer ? INCLINOMETER_HOLDS_S : Math.max(0, memory.inclinometerHoldsS - step.dtS);
        memory.summedS += step.dtS;
        Sample sample = tick.sample(Sensor.ACCEL);
        if (sample != null) {
            memory.summedMps2 += settings.toBodyMps2(sample).x();
            memory.samples++;
        }
        // The first tick of a segment has no speed to compare with.
        if (memory.summedS < AVERAGE_S && !step.startsSegment()) {
            return;
        }
        if (memory.samples > 0) {
            boolean usable = !step.startsSegment()
                    && memory.inclinometerHoldsS == 0
                    && !step.findings().isStuck(HealthSource.ACCELEROMETER)
                    && arbiter.health().isGood(HealthSource.DRIVE);
            robot.out()
                    .outcome(
                            SOURCE,
                            usable
                                    ? memory.gate.update(
                                            belief.filter(),
                                            measure(
                                                    belief.filter(),
                                                    memory.summedMps2 / memory.samples,
                                                    (step.speedMps - memory.fromSpeedMps) / memory.summedS),
                                            HealthSource.ACCELEROMETER,
                                            CHANNEL,
                                            MAX_INFERRED_RAMP_RAD,
                                            arbiter.health())
                                    : Outcome.UNUSED);
        }
        memory.summedS = 0;
        memory.summedMps2 = 0;
        memory.samples = 0;
        memory.fromSpeedMps = step.speedMps;
    }

    /** (f - dv/dt) / g = sin(pitch) + bias / g */
    Measurement measure(Ekf filter, double forwardMps2, double wheelsMps2) {
        int bias = filter.block(SOURCE, settings.biasSigmaMps2());
        double pitchRad = filter.value(TerrainModel.PITCH);
        return filter.measurement(1)
                .row(
                        0,
                        (forwardMps2 - wheelsMps2 - filter.value(bias)) / GRAVITY_MPS2 - Math.sin(pitchRad),
                        Math.pow(Math.hypot(NOISE_MPS2, ACCELERATION_SHARE * wheelsMps2) / GRAVITY_MPS2, 2))
                .byState(0, TerrainModel.PITCH, Math.cos(pitchRad))
                .byState(0, bias, 1 / GRAVITY_MPS2);
    }
}
