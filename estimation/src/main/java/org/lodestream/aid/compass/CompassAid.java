package org.lodestream.aid.compass;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lodestream.aid.Aid;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Channel;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Gate;
import org.lodestream.filter.LearnedError;
import org.lodestream.filter.Measurement;
import org.lodestream.filter.Residual;
import org.lodestream.geometry.Vector3;
import org.lodestream.integrity.Arbiter;
import org.lodestream.records.Angles;
import org.lodestream.records.Estimate;
import org.lodestream.records.Estimates;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * Fuses heading. The compass's error is held as states: a bias, a deviation that repeats with the heading, and a disturbance that changes with the place. It never confirms a position.
 */
final class CompassAid implements Aid<CompassAid.Memory> {
    private static final String SOURCE = "compass";

    /** After the bias come four terms of the deviation, and then this. */
    private static final int DISTURBANCE = 5;

    /** Steel disturbs a compass locally, so a disagreement that holds steady for this far is no disturbance. */
    private static final double RECOVER_AFTER_M = 50;

    private static final double STEADY_WITHIN_RAD = 0.35;

    static final Channel CHANNEL = Channel.of(SOURCE, Channel.SMOOTHED_OVER_S);
    static final LearnedError BIAS = new LearnedError("compass bias", LearnedError.Form.OPPOSITE_DEG);

    public static final class Memory implements Stored {
        double readAtM;
        double disputedFromM;

        @Nullable
        Double disputedRad;

        @Override
        public void transfer(StateIo io) {
            readAtM = io.field(readAtM);
            disputedFromM = io.field(disputedFromM);
            disputedRad = io.optional(disputedRad, Codec.DOUBLE);
        }
    }

    private final Compass settings;
    private final double[] priorSigmas;
    private final Gate gate;

    public CompassAid(Compass settings) {
        this.settings = settings;
        double deviationRad = settings.deviationSigmaRad();
        priorSigmas = new double[] {
            settings.biasSigmaRad(),
            deviationRad,
            deviationRad,
            deviationRad,
            deviationRad,
            settings.disturbanceSigmaRad()
        };
        gate = new Gate(settings.gateProbability());
    }

    @Override
    public Set<Sensor> sensors() {
        return Set.of(Sensor.COMPASS);
    }

    @Override
    public boolean needsReading() {
        return true;
    }

    @Override
    public void step(Memory memory, Tick tick, Belief belief, Arbiter arbiter, Robot robot) {
        for (Sample sample : tick.samples(Sensor.COMPASS)) {
            if (tick.increment().findings().isOutdated(CompassHealth.SOURCE)) {
                robot.out().outcome(SOURCE, Outcome.UNUSED);
            } else {
                double yawRad =
                        Angles.wrap(Math.PI / 2 - Math.toRadians(sample.value("compass_deg")) - settings.offsetRad());
                if (!belief.placed()) {
                    belief.placement().offerHeading(yawRad, tick.increment());
                }
                robot.out().outcome(SOURCE, belief.placed() ? apply(memory, yawRad, belief, arbiter) : Outcome.UNUSED);
            }
        }
    }

    private Outcome apply(Memory memory, double yawRad, Belief belief, Arbiter arbiter) {
        Ekf filter = belief.filter();
        int bias = filter.block(SOURCE, priorSigmas);
        filter.decay(
                bias + DISTURBANCE,
                Math.exp((memory.readAtM - belief.travelM()) / settings.disturbanceLengthM()),
                settings.disturbanceSigmaRad());
        memory.readAtM = belief.travelM();

        if (filter.hasListener()) {
            filter.report(CHANNEL, measure(belief, yawRad, false), 1);
        }
        Measurement alone = measure(belief, yawRad, true);
        double nis = filter.nis(alone);
        if (arbiter.health().tried(CompassHealth.SOURCE, filter.lastCheck(gate))) {
            memory.disputedRad = null;
            if (filter.update(measure(belief, yawRad, false).robustWeight(nis), gate) == Outcome.FUSED) {
                return Outcome.FUSED;
            }
            // The reading is possible but sudden, so the disturbance has changed.
            filter.reset(bias + DISTURBANCE, 0, Math.pow(settings.disturbanceSigmaRad(), 2));
            return filter.update(measure(belief, yawRad, false), gate);
        }
        double offRad = alone.innovation(0);
        Double disputedRad = memory.disputedRad;
        if (disputedRad == null || Math.abs(Angles.wrap(offRad - disputedRad)) > STEADY_WITHIN_RAD) {
            memory.disputedRad = offRad;
            memory.disputedFromM = belief.travelM();
        } else if (belief.travelM() - memory.disputedFromM > RECOVER_AFTER_M) {
            // While fixes agree with the path, the heading is right and the compass is what has changed.
            int blamed = arbiter.isHeldAgainst(CompassHealth.SOURCE)
                    ? bias
                    : filter.model().yawIndex();
            filter.addCovariance(blamed, blamed, offRad * offRad);
        }
        return Outcome.GATED;
    }

    /** r = reading - (heading of forward - error) */
    static Residual residual(double readYawRad, double errorRad, Vector3 forward) {
        double level2 = Math.max(1e-6, 1 - forward.z() * forward.z());
        return new Residual(
                Angles.wrap(readYawRad - (Math.atan2(forward.y(), forward.x()) - errorRad)),
                Vector3.ZERO,
                forward.cross(Vector3.UP.cross(forward)).times(1 / level2));
    }

    /** The error is bias + deviation + disturbance. Standing alone, the disturbance counts as noise, so that its state cannot soak up a large one. */
    Measurement measure(Belief belief, double readYawRad, boolean standingAlone) {
        Ekf filter = belief.filter();
        int bias = filter.block(SOURCE, priorSigmas);
        double[] terms = {
            1,
            Math.cos(readYawRad),
            Math.sin(readYawRad),
            Math.cos(2 * readYawRad),
            Math.sin(2 * readYawRad),
            standingAlone ? 0 : 1
        };
        double errorRad = 0;
        Measurement heading = filter.measurement(1);
        for (int i = 0; i < terms.length; i++) {
            errorRad += terms[i] * filter.value(bias + i);
            heading.byState(0, bias + i, -terms[i]);
        }
        return heading.row(
                0,
                residual(readYawRad, errorRad, belief.bodyToSite().column(0)),
                Math.pow(Math.hypot(settings.sigmaRad(), standingAlone ? settings.disturbanceSigmaRad() : 0), 2));
    }

    @Override
    public void report(Belief belief, Estimates estimates) {
        int bias = belief.filter().find(SOURCE);
        if (bias >= 0) {
            estimates.set(Estimate.COMPASS_BIAS_RAD, belief.filter().value(bias));
        }
    }

    @Override
    public void reportLearned(Ekf filter, Map<LearnedError, LearnedError.Value> learned) {
        if (filter.find(SOURCE) >= 0) {
            learned.put(BIAS, filter.guess(filter.find(SOURCE)));
        }
    }
}
