package org.lodestream.aid.inclinometer;

import org.junit.jupiter.api.Test;
import org.lodestream.filter.Belief;
import org.lodestream.testing.Jacobians;
import org.lodestream.testing.Tilted;

class InclinometerAidTest {
    private final Belief belief = Tilted.belief();

    @Test
    void theInclinometerMatchesDifferences() {
        Jacobians.check(
                belief.filter(),
                () -> new InclinometerAid(Tilted.PROFILE.settings(Inclinometer.class)).measure(belief, 0.1));
    }
}
