package org.lodestream.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lodestream.integrity.ResetCandidate.Evidence.CONCLUSIVE;

import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.filter.Belief;
import org.lodestream.filter.BeliefState;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.PoseMeasurement;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.model.inertial.InertialModel;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.records.Condition;
import org.lodestream.records.Event;
import org.lodestream.records.Sensor;
import org.lodestream.records.Status;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Tick;

/** When an offered place replaces the pose, and which sensor is then blamed. */
class ResetDecisionTest extends ArbitratedRobot {
    private static final ResetCandidate.Evidence HALF = new ResetCandidate.Evidence(0.5, false);
    private static final ResetCandidate.Evidence STREAMED = new ResetCandidate.Evidence(0.1 / 90, true);

    private void offer(ResetCandidate place) {
        drive(0.1, arbiter -> arbiter.offer(place));
    }

    /** Level with the robot at its next tick. */
    private ResetCandidate place(
            HealthSource source, String level, double northM, Double yawRad, ResetCandidate.Evidence evidence) {
        return new ResetCandidate(
                source, "a test", level, odomM + 0.1, northM, yawRad, PoseMeasurement.diagonal(0.01, 0.001), evidence);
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
        drive(3, SILENCE);
        drive(0.1, arbiter -> arbiter.offer(northOfThePath(FIELD, 4, ResetCandidate.Evidence.CONCLUSIVE)));
        assertThat(state.health.isGood(HealthSource.DRIVE)).isFalse();
        assertThat(drive(1, agrees(FIELD)).status()).isEqualTo(Status.COASTING);
    }

    @Test
    void agreementWhileTheRobotStandsSupportsThePoseForAFifthOfItsTime() {
        sensors = STANDING;
        drive(100, agrees(GNSS));
        sensors = DRIVING;
        drive(19.5, insistsOn(GNSS, 0.5));
        assertThat(hasMoved()).isFalse();
        drive(1, insistsOn(GNSS, 0.5));
        assertThat(hasMoved()).isTrue();
    }

    @Test
    void oneReadingThatAgreesEndsAStreamsCase() {
        drive(2, agrees(GNSS));
        drive(7, insistsOn(GNSS, 0.5));
        drive(0.1, agrees(GNSS));
        drive(6, insistsOn(GNSS, 0.5));
        assertThat(hasMoved()).isFalse();
    }

    @Test
    void aStreamThatNeverFitsTheOdometryWinsOnlyAsALastResort() {
        Consumer<Arbiter> leaps = arbiter -> {
            arbiter.refuse(GNSS, 100, 0.1);
            arbiter.offer(northOfThePath(GNSS, Math.round(10 * odomM) % 2 == 0 ? 100 : 200, STREAMED));
        };
        drive(5, agrees(GNSS));
        drive(269, leaps);
        assertThat(hasMoved()).isFalse();
        drive(2, leaps);
        assertThat(hasMoved()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"false, 8", "true, 24"})
    void aStreamWithNoHeadingMustInsistForLongerOnARobotThatStands(boolean standing, double neededS) {
        drive(2, agrees(GNSS));
        sensors = standing ? STANDING : DRIVING;
        Consumer<Arbiter> insists = arbiter -> {
            arbiter.refuse(GNSS, 0.5, 0.1);
            arbiter.offer(new ResetCandidate(
                    GNSS, "a test", "", odomM, 0.5, null, PoseMeasurement.diagonal(0.01, 0.001), STREAMED));
        };
        drive(neededS - 0.5, insists);
        assertThat(hasMoved()).isFalse();
        drive(1, insists);
        assertThat(hasMoved()).isTrue();
        assertThat(belief.distanceM(odomM, 0.5)).isLessThan(0.01);
    }

    @ParameterizedTest
    @CsvSource({"3, true", "1000, false"})
    void aLostRobotTakesTheFirstPlaceThatItCouldHaveReached(double northM, boolean taken) {
        drive(100, agrees(GNSS));
        drive(0.1, arbiter -> arbiter.refute(GNSS));
        offer(place(GNSS, "", northM, 0.0, STREAMED));
        assertThat(hasMoved()).isEqualTo(taken);
        assertThat(drive(0.1, SILENCE).status()).isEqualTo(taken ? Status.COASTING : Status.LOST);
    }

    @ParameterizedTest
    @CsvSource({"5, true", "25, false"})
    void partialEvidenceAddsUpOnlyWhileItsPlacesFitTheOdometry(double secondNorthM, boolean wins) {
        offer(place(CAMERA, "", 5, 0.0, HALF));
        assertThat(hasMoved()).isFalse();
        offer(place(CAMERA, "", secondNorthM, 0.0, HALF));
        assertThat(hasMoved()).isEqualTo(wins);
    }

    @ParameterizedTest
    @CsvSource({"4, true", "6, false"})
    void anOfferCorroboratesAnotherOnlyWhileItIsFresh(double laterS, boolean wins) {
        drive(10, SILENCE);
        offer(place(FIELD, "", 30, 0.0, HALF));
        drive(laterS, SILENCE);
        offer(place(CAMERA, "", 30, 0.0, HALF));
        assertThat(hasMoved()).isEqualTo(wins);
    }

    @Test
    void twoSourcesOnEitherSideOfThePoseDoNotCorroborateEachOther() {
        offer(place(FIELD, "", 0.4, 0.0, HALF));
        offer(place(CAMERA, "", -0.4, 0.0, HALF));
        assertThat(hasMoved()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0.1, true", "2, false"})
    void aPoseThatAnotherSourceHoldsGivesWayOnlyToAPlaceThatFitsIt(double northM, boolean wins) {
        drive(1, agrees(GNSS));
        offer(place(CAMERA, "", northM, 0.0, CONCLUSIVE));
        assertThat(hasMoved()).isEqualTo(wins);
    }

    @Test
    void aMarkerChangesTheLevelAgainstTheFieldButNotTheFieldAgainstAMarker() {
        belief.setLevel("ground");
        drive(1, agrees(CAMERA));
        offer(place(FIELD, "upper", 0, 0.0, CONCLUSIVE));
        assertThat(belief.level()).isEqualTo("ground");
        drive(3, agrees(FIELD));
        offer(place(CAMERA, "upper", 5, 0.0, CONCLUSIVE));
        assertThat(belief.level()).isEqualTo("upper");
        offer(place(CAMERA, "upper", 7, 0.0, CONCLUSIVE));
        assertThat(heard.eventsOf(Event.Type.RELOCATED))
                .map(Event::detail)
                .containsExactly("moved 5.00 m by a test, to level \"upper\"", "moved 2.00 m by a test");
    }

    @Test
    void whatConfirmedTheOldPoseDoesNotConfirmTheNew() {
        drive(1, agrees(CAMERA));
        offer(place(CAMERA, "", 5, 0.0, CONCLUSIVE));
        assertThat(drive(0.1, SILENCE).status()).isEqualTo(Status.COASTING);
    }

    @Test
    void aPoseThatAlsoKeepsTurningAwayPutsTheGyroUnderSuspicion() {
        offer(place(CAMERA, "", 2, 0.5, CONCLUSIVE));
        offer(place(CAMERA, "", 4, -0.5, CONCLUSIVE));
        assertThat(heard.eventsOf(Event.Type.SENSOR_FAULT))
                .map(Event::sensorName)
                .containsExactly("gyro");
    }

    @Test
    void neitherRareMovesNorFixesThatAreSentOnPurposeBlameASensor() {
        offer(place(CAMERA, "", 2, 0.0, CONCLUSIVE));
        drive(11, SILENCE);
        offer(place(CAMERA, "", 4, 0.0, CONCLUSIVE));
        offer(place(HealthSource.behind(Sensor.FIX), "", 6, 0.0, CONCLUSIVE));
        assertThat(heard.events)
                .map(Event::type)
                .containsOnly(Event.Type.RELOCATED)
                .hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aMoveDiscardsTheLearnedBiasOnlyIfAMotionSensorWasAtFault(boolean atFault) {
        belief.filter().setValue(PlanarModel.GYRO_BIAS, 0.01);
        if (atFault) {
            state.health.flagFault(HealthSource.GYRO, Condition.STUCK, "a test", 5);
        }
        assertThat(arbiter().offer(place(CAMERA, "", 2, 0.0, HALF))).isFalse();
        assertThat(arbiter().offer(place(CAMERA, "", 2, 0.0, HALF))).isTrue();
        assertThat(belief.filter().value(PlanarModel.GYRO_BIAS)).isEqualTo(atFault ? 0 : 0.01);
    }

    @ParameterizedTest
    @CsvSource({"2, true", "60, false"})
    void aStreamThatOverrulesAWeaklySupportedPoseDiscardsTheBiasThatWasLearnedAgainstIt(
            double supportS, boolean discarded) {
        drive(supportS, agrees(GNSS));
        Consumer<Arbiter> insists = arbiter -> {
            if (!hasMoved()) {
                belief.filter().setValue(PlanarModel.GYRO_BIAS, 1e-5);
                arbiter.refuse(GNSS, 0.5, 0.1);
                arbiter.offer(new ResetCandidate(
                        GNSS, "a test", "", odomM, 0.5, null, PoseMeasurement.diagonal(0.01, 0.001), STREAMED));
            }
        };
        drive(61, insists);
        assertThat(hasMoved()).isTrue();
        assertThat(belief.filter().value(PlanarModel.GYRO_BIAS) == 0).isEqualTo(discarded);
    }

    @ParameterizedTest
    @CsvSource({
        "true, false, true, false",
        "false, true, false, true",
        "false, false, true, true",
        "true, true, true, true"
    })
    void anInertialPoseThatKeepsRunningAwaySetsAsideTheSensorThatJumpedOrElseBoth(
            boolean gyroJumped, boolean accelerometerJumped, boolean gyroAside, boolean accelerometerAside) {
        Belief inertial = new Belief(new BeliefState(), new Ekf(new InertialModel(robot.profile())));
        inertial.placement().place(0, 0, 0.0001, 0, 1e-6);
        Increment step = new Increment();
        step.dtS = 0.1;
        step.findings().read = HealthSource.GYRO.bit() | HealthSource.ACCELEROMETER.bit();
        step.findings().jumped = (gyroJumped ? HealthSource.GYRO.bit() : 0)
                | (accelerometerJumped ? HealthSource.ACCELEROMETER.bit() : 0);
        Tick tick = new Tick(0);
        tick.setIncrement(step);
        Arbiter arbiter = new Arbiter(state, inertial, site.status(), 90, tick, robot);
        arbiter.open(-1);

        arbiter.offer(place(CAMERA, "", 2, 0.0, CONCLUSIVE));
        arbiter.confirm(CAMERA);
        assertThat(arbiter.confidence().status()).isEqualTo(Status.TRACKING);
        arbiter.offer(place(CAMERA, "", 4, 0.0, CONCLUSIVE));
        arbiter.confirm(CAMERA);
        assertThat(arbiter.confidence().status()).isEqualTo(Status.COASTING);
        assertThat(state.health.isSetAside(HealthSource.GYRO)).isEqualTo(gyroAside);
        assertThat(state.health.isSetAside(HealthSource.ACCELEROMETER)).isEqualTo(accelerometerAside);
    }
}
