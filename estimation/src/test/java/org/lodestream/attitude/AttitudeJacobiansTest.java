package org.lodestream.attitude;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.filter.Belief;
import org.lodestream.testing.Slopes;
import org.lodestream.testing.Tilted;

class AttitudeJacobiansTest {
    private final Belief belief = Tilted.belief();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theCompassMatchesDifferences(boolean standingAlone) {
        Slopes.check(belief.filter(), () -> new CompassAid(Tilted.PROFILE.compass()).measure(belief, 2, standingAlone));
    }

    @Test
    void theInclinometerMatchesDifferences() {
        Slopes.check(belief.filter(), () -> new InclinometerAid(Tilted.PROFILE.inclinometer()).measure(belief, 0.1));
    }
}
