package org.lodestream.stage.window;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lodestream.aid.magnetic.Magnetometer;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.FieldReading;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.testing.Floor;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Jacobians;

class PathWalkTest {
    private final Site site = Heard.site("profiles: {p: {magnetometer: {position_m: [0.3, -0.1, 0]}}}");
    private final Profile profile = site.profiles().get(0);

    @Test
    void theWindowsResidualMatchesDifferences() {
        MagneticMap map = Floor.evenlyKnownMap();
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
        PathWalk walk = new PathWalk(
                hypothesis, profile.settings(Magnetometer.class).mounting().positionM());
        for (int i = 0; i < 6; i++) {
            walk.stepBack(step);
        }
        FieldReading field = new FieldReading();
        assertThat(map.read(walk.sensorXM(), walk.sensorYM(), field)).isTrue();
        return walk.residualUt(step, field, jacobian);
    }
}
