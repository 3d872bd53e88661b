package org.lodestream.integrity;

import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.lodestream.filter.Belief;
import org.lodestream.filter.BeliefState;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.PoseMeasurement;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.records.Event;
import org.lodestream.records.Sensor;
import org.lodestream.site.Site;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.testing.Heard;

/** A robot whose aids are played by the test. It drives east at 1 m/s, and its filter stays sure. */
abstract class ArbitratedRobot {
    static final HealthSource GNSS = HealthSource.behind(Sensor.GNSS);
    static final HealthSource CAMERA = HealthSource.behind(Sensor.MARKER);
    static final HealthSource FIELD = HealthSource.behind(Sensor.MAGNETOMETER);
    static final Consumer<Arbiter> SILENCE = arbiter -> {};
    static final Consumer<Increment> DRIVING = step -> {};
    static final Consumer<Increment> STANDING = step -> {
        step.forwardM = 0;
        step.parked = true;
    };

    final Site site = Heard.site("");
    final Heard heard = new Heard();
    final Robot robot = new Robot("r", site.profiles().get(0), heard);
    final ArbiterState state = new ArbiterState();
    final Belief belief = new Belief(new BeliefState(), new Ekf(new PlanarModel(robot.profile())));
    double odomM;
    private int ticks;

    /** Changes each step from now on. */
    Consumer<Increment> sensors = DRIVING;

    @BeforeEach
    void place() {
        belief.placement().place(0, 0, 0.0001, 0, 1e-6);
    }

    /** Ten ticks a second. Returns the last one's confidence. */
    Confidence drive(double seconds, Consumer<Arbiter> aids) {
        Arbiter arbiter = null;
        for (int i = 0; i < Math.round(10 * seconds); i++) {
            Tick tick = new Tick(100_000L * ticks++);
            Increment step = new Increment();
            step.dtS = 0.1;
            step.forwardM = 0.1;
            step.hasDrive = true;
            step.hasGyro = true;
            sensors.accept(step);
            odomM += step.forwardM;
            step.odomXM = odomM;
            tick.setIncrement(step);
            arbiter = new Arbiter(state, belief, site.status(), 90, tick, robot);
            arbiter.open(-1);
            belief.predict(tick.increment());
            for (int index = 0; index < belief.filter().size(); index++) {
                belief.filter()
                        .reset(
                                index,
                                belief.filter().value(index),
                                Math.min(
                                        belief.sigmaM() > 1 ? 1e9 : 1e-4,
                                        belief.filter().covariance(index, index)));
            }
            aids.accept(arbiter);
            arbiter.close();
        }
        return arbiter.confidence();
    }

    /** An arbiter to put questions to, with no time passing. */
    Arbiter arbiter() {
        return new Arbiter(state, belief, site.status(), 90, new Tick(100_000L * ticks), robot);
    }

    static Consumer<Arbiter> agrees(HealthSource source) {
        return arbiter -> {
            arbiter.agree(source, 0, 0.1);
            arbiter.confirm(source);
        };
    }

    ResetCandidate northOfThePath(HealthSource source, double northM, ResetCandidate.Evidence evidence) {
        return new ResetCandidate(
                source, "a test", "", odomM, northM, 0.0, PoseMeasurement.diagonal(0.01, 0.001), evidence);
    }

    /** A stream that overrules the best-supported pose in 90 s, as GNSS does. */
    Consumer<Arbiter> insistsOn(HealthSource source, double northM) {
        return arbiter -> {
            if (belief.distanceM(odomM, northM) > northM / 2) {
                arbiter.refuse(source, northM, 0.1);
                arbiter.offer(northOfThePath(source, northM, new ResetCandidate.Evidence(0.1 / 90, true)));
            }
        };
    }

    boolean hasMoved() {
        return !heard.eventsOf(Event.Type.RELOCATED).isEmpty();
    }
}
