package org.lodestream.aid.slope;

import org.junit.jupiter.api.Test;
import org.lodestream.filter.Ekf;
import org.lodestream.testing.Jacobians;
import org.lodestream.testing.Tilted;

class AccelerometerSlopeTest {
    private final Ekf filter = Tilted.belief().filter();

    @Test
    void theAccelerometerMatchesDifferences() {
        Jacobians.check(filter, () -> new AccelerometerSlope(Tilted.PROFILE).measure(filter, 1.5, 0.4));
    }
}
