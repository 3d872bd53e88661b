package org.lodestream.aid.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.geometry.Pose2;
import org.lodestream.geometry.Vector3;
import org.lodestream.simulator.BarMagnets;
import org.lodestream.testing.Jacobians;

class RingFitTest {
    private static final double RADIUS_M = 0.12;

    /** What the simulator's bar magnets give at each of the poses. */
    private static RingFit read(int magnets, int mask, Pose2... poses) {
        double radiusM = BarMagnets.ringRadiusM(magnets);
        Sweep sweep = new Sweep();
        for (Pose2 pose : poses) {
            sweep.add(
                    pose,
                    IntStream.range(0, magnets)
                            .mapToDouble(i -> {
                                Pose2 sensor = pose.then(new Pose2(0, 0, 2 * Math.PI * i / magnets))
                                        .then(new Pose2(radiusM, 0, 0));
                                return BarMagnets.volts(new Vector3(sensor.xM(), sensor.yM(), 0), magnets, mask, 0)
                                        / 150;
                            })
                            .toArray(),
                    radiusM);
        }
        return new RingFit(sweep, radiusM, 0.0003, -1);
    }

    @Test
    void atRestAPatternFitsAsWellAsItsOppositeAndShowsNoLandmark() {
        RingFit fit = read(4, 0b1111, new Pose2(0.004, -0.003, 0.02));
        assertThat(fit.excessChiSquares()[0b1111]).isLessThan(1).isCloseTo(fit.excessChiSquares()[0], within(0.01));
        assertThat(fit.offset(0).pose().xM()).isCloseTo(-0.004, within(0.0004));
        assertThat(fit.showsLandmark()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 5, 6})
    void aSmallTurnShowsEveryPolingAndTheOffset(int magnets) {
        for (int mask = 0; mask < 1 << magnets; mask++) {
            RingFit fit = read(
                    magnets,
                    mask,
                    new Pose2(0.004, -0.003, -0.02),
                    new Pose2(0.004, -0.003, 0),
                    new Pose2(0.004, -0.003, 0.02));
            assertThat(fit.showsLandmark()).isTrue();
            assertThat(DoubleStream.of(fit.excessChiSquares()).filter(chiSquare -> chiSquare < Visits.MISREAD))
                    .hasSize(1);
            assertThat(Sweep.reachM(fit.offset(mask).pose().to(new Pose2(0.004, -0.003, 0.02)), RADIUS_M))
                    .isLessThan(0.001);
        }
    }

    @Test
    void bareFloorAndAMagnetsOuterFlankAreNoLandmark() {
        for (double xM = 0.06; xM < 0.5; xM += 0.01) {
            assertThat(read(
                                    4,
                                    0b0111,
                                    new Pose2(xM, 0.002, 0),
                                    new Pose2(xM + 0.005, 0.002, 0),
                                    new Pose2(xM + 0.01, 0.002, 0))
                            .showsLandmark())
                    .as("at %s m", xM)
                    .isFalse();
        }
    }

    @Test
    void theJacobianMatchesDifferences() {
        Pose2 back = new Pose2(-0.01, 0.002, 0.03);
        Pose2 end = new Pose2(0.003, 0.004, -0.05);
        for (int entry = 0; entry < 18; entry++) {
            int sensor = entry / 3;
            int value = entry % 3;
            Jacobians.check(
                    "sensor " + sensor + " by " + value,
                    RingFit.jacobian(end, end.then(back), sensor, 6, RADIUS_M)[value],
                    change -> RingFit.acrossM(
                            new Pose2(
                                            end.xM() + (value == 0 ? change : 0),
                                            end.yM() + (value == 1 ? change : 0),
                                            end.yawRad() + (value == 2 ? change : 0))
                                    .then(back),
                            sensor,
                            6,
                            RADIUS_M));
        }
    }
}
