package org.lodestream.magnetic;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.filter.Belief;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.FieldReading;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.testing.Floor;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Jacobians;
import org.lodestream.testing.Tilted;

class MagneticJacobiansTest {
    private final Site site = Heard.site("profiles: {p: {magnetometer: {position_m: [0.3, -0.1, 0]}}}");
    private final Profile profile = site.profiles().get(0);

    /** The floor's field with one sigma everywhere: the models take the sigma as constant about the estimate. */
    private static MagneticMap evenlyKnownMap() {
        float[] valuesUt = new float[Floor.MAP.grid().nodes() * MagneticMap.CHANNELS];
        for (int i = 0; i < valuesUt.length; i++) {
            valuesUt[i] = i % MagneticMap.CHANNELS < 3
                    ? Floor.MAP.valueUt(i / MagneticMap.CHANNELS, i % MagneticMap.CHANNELS)
                    : 0.7f;
        }
        return new MagneticMap(Floor.MAP.grid(), 1, valuesUt);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theFieldModelMatchesDifferences(boolean standingAlone) {
        FieldModel model = new FieldModel(evenlyKnownMap(), 0.8, profile.magnetometer());
        Belief belief = Tilted.belief();
        int bias = model.biasIndex(belief.filter());
        for (int i = 0; i < 6; i++) {
            belief.filter().setValue(bias + i, i - 2.5);
        }
        Jacobians.check(belief.filter(), () -> model.measure(belief, new Vector3(5, 20, -40), standingAlone));
    }

    @Test
    void theWindowsResidualMatchesDifferences() {
        MagneticMap map = evenlyKnownMap();
        Hypothesis hypothesis = new Hypothesis();
        hypothesis.values = new double[] {6.02, 4.07, 0.1, 0.03, 0.01, -0.05, 3, -4, 5};
        double[][] analytic = new double[3][Hypothesis.SIZE];
        residualUt(map, hypothesis, analytic);
        for (int entry = 0; entry < 3 * Hypothesis.SIZE; entry++) {
            int axis = entry % 3;
            int value = entry / 3;
            Jacobians.check("axis " + axis + " by " + value, analytic[axis][value], change -> {
                Hypothesis moved = hypothesis.copy();
                moved.values[value] += change;
                return residualUt(map, moved, new double[3][Hypothesis.SIZE]).get(axis);
            });
        }
    }

    private Vector3 residualUt(MagneticMap map, Hypothesis hypothesis, double[][] jacobian) {
        Waypoint step = new Waypoint();
        step.forwardM = 0.25;
        step.leftM = 0.02;
        step.turnRad = 0.04;
        step.exposure = 0.4;
        step.xUt = 12;
        step.yUt = 18;
        step.zUt = -41;
        PathWalk walk =
                new PathWalk(hypothesis, profile.magnetometer().mounting().positionM());
        for (int i = 0; i < 6; i++) {
            walk.stepBack(step);
        }
        FieldReading field = new FieldReading();
        assertThat(map.read(walk.sensorXM(), walk.sensorYM(), field)).isTrue();
        return walk.residualUt(step, field, jacobian);
    }
}
