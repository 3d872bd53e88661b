package org.lodestream.aid.gnss;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lodestream.filter.Belief;
import org.lodestream.geometry.Vector3;
import org.lodestream.testing.Jacobians;
import org.lodestream.testing.Tilted;

class GnssModelTest {
    @ParameterizedTest
    @EnumSource(GnssModel.Part.class)
    void theJacobianMatchesDifferences(GnssModel.Part part) {
        Belief belief = Tilted.belief();
        Jacobians.check(
                belief.filter(),
                () -> new GnssModel(Tilted.PROFILE.settings(Gnss.class))
                        .measure(belief, new GnssFix(new Vector3(1, 2, 3), true, 2, 0), part, false));
    }
}
