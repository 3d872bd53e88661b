package org.lodestream.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.geometry.Vector3;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.stage.Increment;
import org.lodestream.testing.Tilted;

class BeliefTest {
    private final Belief belief = new Belief(new BeliefState(), new Ekf(new PlanarModel(Tilted.PROFILE)));
    private final Ekf filter = belief.filter();

    /** The open-loop path starts at (3, 4) and runs north. */
    private static Increment north(double drivenM) {
        Increment step = new Increment();
        step.odomXM = 3;
        step.odomYM = 4 + drivenM;
        step.odomYawRad = Math.PI / 2;
        return step;
    }

    private void seenAt(double xM, double yM, double drivenM) {
        belief.placement().placeByMotion(new Anchor(xM, yM, 0.5, north(drivenM)), north(drivenM));
    }

    @Test
    void twoPositionsGiveAHeadingOnceTheyAreFarEnoughApart() {
        assertThat(belief.located()).isFalse();
        seenAt(10, 20, 0);
        seenAt(7.66, 21.755, 2.925);
        assertThat(List.of(belief.located(), belief.placed())).containsExactly(true, false);
        seenAt(6, 23, 5);
        assertThat(belief.placed()).isTrue();
        assertThat(belief.yawRad()).isCloseTo(Math.atan2(3, -4), within(1e-9));
        assertThat(belief.yawSigmaRad()).isCloseTo(Math.hypot(1 / 5.0, 0.1), within(1e-9));
        assertThat(belief.distanceM(9, 27)).isCloseTo(5, within(1e-9));
    }

    @Test
    void positionsThatTheWheelsContradictGiveNone() {
        seenAt(10, 20, 0);
        seenAt(10, 30.1, 5);
        assertThat(belief.placed()).isFalse();
    }

    @Test
    void aCompassSparesTheSecondPosition() {
        belief.placement().offerHeading(0.4, north(0));
        seenAt(10, 20, 1);
        assertThat(belief.placed()).isTrue();
        assertThat(belief.yawRad()).isCloseTo(0.4, within(1e-9));
    }

    @Test
    void unseenMotionAddsToTheSigmaOfEveryAxis() {
        belief.placement().place(0, 0, 4, 0, 0.01);
        Increment step = new Increment();
        step.parked = true;
        step.unseenM = 1;
        step.unseenRad = 0.2;
        belief.predict(step);
        assertThat(new double[] {
                    filter.covariance(0, 0), filter.covariance(1, 1), belief.yawSigmaRad(), belief.travelM()
                })
                .containsExactly(new double[] {9, 9, 0.3, 1}, within(1e-9));
    }

    @Test
    void placingARobotAgainMakesWhatItLearnedUncertain() {
        belief.placement().place(0, 0, 1, 0, 1);
        filter.reset(PlanarModel.GYRO_BIAS, 0.003, 1e-12);
        belief.placement().place(5, 5, 1, 0, 1);
        assertThat(belief.placements()).isEqualTo(2);
        assertThat(filter.guess(PlanarModel.GYRO_BIAS))
                .isEqualTo(new LearnedError.Value(
                        0.003, Math.pow(Tilted.PROFILE.gyro().biasSigmaRadps(), 2)));
    }

    @Test
    void anUpdateOfOneStateLeavesThoseThatItIsCorrelatedWith() {
        belief.placement().place(0, 0, 0, new double[] {1, 0.5, 0, 0.5, 1, 0, 0, 0, 1});
        filter.updateOnly(filter.measurement(1).row(0, 1, 1).byState(0, 0, 1), new Gate(0.99), 0);
        assertThat(new double[] {filter.value(0), filter.value(1), filter.covariance(0, 0), filter.covariance(1, 1)})
                .containsExactly(new double[] {0.5, 0, 0.5, 1}, within(1e-12));
    }

    /** Turning the robot and its landmark together changes no sighting, so no number of them may tell the heading. */
    @Test
    void sightingsOfItsOwnLandmarkTeachNoHeading() {
        belief.placement().place(0, 0, 0.01, 0, 0.04);
        int landmark = filter.sitePoint("landmark");
        filter.reset(landmark, 3, 1e4);
        filter.reset(landmark + 1, 1, 1e4);
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            Vector3 offsetM = filter.vector(landmark).minus(belief.positionM());
            Measurement sighting = filter.measurement(2);
            for (int axis = 0; axis < 2; axis++) {
                Vector3 along = belief.bodyToSite().column(axis);
                double readM = (axis == 0 ? 3 : 1) + 0.3 * random.nextGaussian();
                sighting.row(
                                axis,
                                new Residual(readM - along.dot(offsetM), along.times(-1), along.cross(offsetM)),
                                0.09)
                        .byVector(axis, landmark, along);
            }
            filter.update(sighting, new Gate(0.999999));
        }
        assertThat(belief.yawSigmaRad()).isCloseTo(0.2, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"NaN, 1", "0, -1e-9", "0, Infinity"})
    void aStateThatHasBrokenDownIsNoticed(double value, double variance) {
        filter.check();
        filter.reset(filter.size() - 1, value, variance);
        assertThatThrownBy(filter::check).isInstanceOf(ArithmeticException.class);
    }
}
