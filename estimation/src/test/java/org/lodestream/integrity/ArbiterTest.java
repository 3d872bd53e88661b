package org.lodestream.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.filter.Belief;
import org.lodestream.filter.BeliefState;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.InnovationCheck;
import org.lodestream.filter.PoseMeasurement;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.records.Event;
import org.lodestream.records.Sensor;
import org.lodestream.records.Status;
import org.lodestream.site.Site;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.testing.Heard;

/** The arbiter's decisions, with the test in the place of the aids. The robot drives east at 1 m/s, and its filter stays sure. */
class ArbiterTest {
    private static final HealthSource GNSS = HealthSource.behind(Sensor.GNSS);
    private static final HealthSource CAMERA = HealthSource.behind(Sensor.MARKER);
    private static final HealthSource FIELD = HealthSource.behind(Sensor.MAGNETOMETER);

    private final Site site = Heard.site("");
    private final Heard heard = new Heard();
    private final Robot robot = new Robot("r", site.profiles().get(0), heard);
    private final ArbiterState state = new ArbiterState();
    private final Belief belief = new Belief(new BeliefState(), new Ekf(new PlanarModel(robot.profile())));
    private double odomM;

    @BeforeEach
    void place() {
        belief.placement().place(0, 0, 0.0001, 0, 1e-6);
    }

    /** Ten ticks a second. Returns the last one's confidence. */
    private Confidence drive(double seconds, Consumer<Arbiter> aids) {
        Arbiter arbiter = null;
        for (int i = 0; i < Math.round(10 * seconds); i++) {
            Tick tick = new Tick(Math.round(odomM * 1e6));
            Increment step = new Increment();
            step.dtS = 0.1;
            step.forwardM = 0.1;
            step.hasDrive = true;
            step.hasGyro = true;
            odomM += 0.1;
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

    private static Consumer<Arbiter> agrees(HealthSource source) {
        return arbiter -> {
            arbiter.agree(source, 0, 0.1);
            arbiter.confirm(source);
        };
    }

    private ResetCandidate northOfThePath(HealthSource source, double northM, ResetCandidate.Evidence evidence) {
        return new ResetCandidate(
                source, "a test", "", odomM, northM, 0.0, PoseMeasurement.diagonal(0.01, 0.001), evidence);
    }

    /** A stream that overrules the best-supported pose in 90 s, as GNSS does. */
    private Consumer<Arbiter> insistsOn(HealthSource source, double northM) {
        return arbiter -> {
            if (belief.distanceM(odomM, northM) > northM / 2) {
                arbiter.refuse(source, northM, 0.1);
                arbiter.offer(northOfThePath(source, northM, new ResetCandidate.Evidence(0.1 / 90, true)));
            }
        };
    }

    private boolean hasMoved() {
        return !heard.eventsOf(Event.Type.RELOCATED).isEmpty();
    }

    @Test
    void aRobotTracksUntilItHasDrivenTwoMetresWithNoConfirmation() {
        assertThat(drive(1, arbiter -> {}).status()).isEqualTo(Status.COASTING);
        assertThat(drive(1, agrees(GNSS))).isEqualTo(new Confidence(Status.TRACKING, 0));
        assertThat(drive(1.8, arbiter -> {}).status()).isEqualTo(Status.TRACKING);
        assertThat(drive(0.4, arbiter -> {}).status()).isEqualTo(Status.COASTING);
    }

    @Test
    void oneRefusalIsAnOutlierAndTwoWidenTheEllipse() {
        drive(5, agrees(GNSS));
        assertThat(drive(0.1, arbiter -> arbiter.refuse(GNSS, 2, 0.5))).isEqualTo(new Confidence(Status.TRACKING, 0));
        assertThat(drive(0.1, arbiter -> arbiter.refuse(GNSS, 2, 0.5))).isEqualTo(new Confidence(Status.COASTING, 1));
        assertThat(drive(0.1, agrees(GNSS))).isEqualTo(new Confidence(Status.TRACKING, 0));
    }

    @Test
    void aSourceThatAnotherContradictsNeitherWidensNorMovesThePose() {
        drive(1, agrees(CAMERA));
        assertThat(drive(300, agrees(CAMERA).andThen(insistsOn(GNSS, 0.5))))
                .isEqualTo(new Confidence(Status.TRACKING, 0));
        assertThat(hasMoved()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"2, 0.5, 8", "20, 0.5, 20", "200, 0.5, 90", "5, 100, 40"})
    void aStreamMustInsistForAsLongAsThePoseWasSupportedAndLongerIfItIsOutOfReach(
            double supportS, double northM, double neededS) {
        drive(supportS, agrees(GNSS));
        drive(neededS - 0.5, insistsOn(GNSS, northM));
        assertThat(hasMoved()).isFalse();
        drive(1, insistsOn(GNSS, northM));
        assertThat(hasMoved()).isTrue();
        assertThat(belief.positionM().y()).isCloseTo(northM, within(1e-9));
    }

    @Test
    void twoSourcesThatShowTheSameOtherPlaceWinAtOnce() {
        drive(100, agrees(GNSS));
        drive(3, insistsOn(GNSS, 30));
        assertThat(hasMoved()).isFalse();
        drive(0.1, insistsOn(CAMERA, 30.5));
        assertThat(hasMoved()).isTrue();
    }

    @Test
    void twoSourcesThatShowDifferentPlacesDoNot() {
        drive(100, agrees(GNSS));
        drive(5, insistsOn(GNSS, 30).andThen(insistsOn(CAMERA, 34)));
        assertThat(hasMoved()).isFalse();
    }

    @Test
    void aSourceThatAloneKeepsMovingThePosePutsTheDriveUnderSuspicion() {
        drive(1, agrees(FIELD));
        drive(0.1, arbiter -> arbiter.offer(northOfThePath(FIELD, 2, ResetCandidate.Evidence.CONCLUSIVE)));
        assertThat(state.health.isGood(HealthSource.DRIVE)).isTrue();
        drive(3, arbiter -> {});
        drive(0.1, arbiter -> arbiter.offer(northOfThePath(FIELD, 4, ResetCandidate.Evidence.CONCLUSIVE)));
        assertThat(state.health.isGood(HealthSource.DRIVE)).isFalse();
        assertThat(drive(1, agrees(FIELD)).status()).isEqualTo(Status.COASTING);
    }

    @Test
    void aFieldThatDoesNotFitForEightMetresLosesTheRobot() {
        drive(1, arbiter -> {
            arbiter.agree(FIELD);
            arbiter.confirm(FIELD);
        });
        assertThat(drive(2.5, arbiter -> arbiter.refuse(FIELD)).inflationSigmaM())
                .isCloseTo(2.2, within(1e-6));
        assertThat(drive(5, arbiter -> arbiter.refuse(FIELD)).status()).isEqualTo(Status.COASTING);
        assertThat(drive(0.7, arbiter -> arbiter.refuse(FIELD)).status()).isEqualTo(Status.LOST);
    }

    @Test
    void aSensorThatIsMostlyRefusedIsNamedOnceAndRecoversOnce() {
        InnovationCheck refused = new InnovationCheck(9, 1, 5);
        drive(4, arbiter -> arbiter.health().tried(GNSS, refused));
        assertThat(heard.events).isEmpty();
        drive(10, arbiter -> arbiter.health().tried(GNSS, refused));
        drive(20, arbiter -> arbiter.health().tried(GNSS, new InnovationCheck(0, 1, 0)));
        assertThat(heard.events)
                .map(event -> event.sensorName() + " " + event.health())
                .containsExactly("gnss DISAGREEING", "gnss GOOD");
    }

    @Test
    void aSensorThatIsSetAsideStaysSoUntilItsTimeIsUp() {
        drive(0.1, arbiter -> arbiter.health().setAside(HealthSource.GYRO, "a test", 2));
        drive(
                1.8,
                arbiter -> assertThat(arbiter.health().isSetAside(HealthSource.GYRO))
                        .isTrue());
        drive(0.3, arbiter -> {});
        assertThat(state.health.isSetAside(HealthSource.GYRO)).isFalse();
    }
}
