package org.lodestream.aid.compass;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.filter.Belief;
import org.lodestream.testing.Jacobians;
import org.lodestream.testing.Tilted;

class CompassAidTest {
    private final Belief belief = Tilted.belief();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theCompassMatchesDifferences(boolean standingAlone) {
        Jacobians.check(
                belief.filter(),
                () -> new CompassAid(Tilted.PROFILE.settings(Compass.class)).measure(belief, 2, standingAlone));
    }
}
