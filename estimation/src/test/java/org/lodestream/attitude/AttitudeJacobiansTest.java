package org.lodestream.attitude;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.filter.Belief;
import org.lodestream.records.Sensor;
import org.lodestream.testing.Jacobians;
import org.lodestream.testing.Tilted;

class AttitudeJacobiansTest {
    private final Belief belief = Tilted.belief();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theCompassMatchesDifferences(boolean standingAlone) {
        Jacobians.check(
                belief.filter(),
                () -> new CompassAid(Tilted.PROFILE.settings(Sensor.COMPASS, Compass.class))
                        .measure(belief, 2, standingAlone));
    }

    @Test
    void theInclinometerMatchesDifferences() {
        Jacobians.check(
                belief.filter(),
                () -> new InclinometerAid(Tilted.PROFILE.settings(Sensor.INCLINOMETER, Inclinometer.class))
                        .measure(belief, 0.1));
    }
}
