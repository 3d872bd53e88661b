package org.lodestream.aid.magnetic;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.filter.Belief;
import org.lodestream.geometry.Vector3;
import org.lodestream.site.Profile;
import org.lodestream.testing.Floor;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Jacobians;
import org.lodestream.testing.Tilted;

class FieldModelTest {
    private final Profile profile = Heard.site("profiles: {p: {magnetometer: {position_m: [0.3, -0.1, 0]}}}")
            .profiles()
            .get(0);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theFieldModelMatchesDifferences(boolean standingAlone) {
        FieldModel model = new FieldModel(Floor.evenlyKnownMap(), 0.8, profile.settings(Magnetometer.class));
        Belief belief = Tilted.belief();
        int bias = model.biasIndex(belief.filter());
        for (int i = 0; i < 6; i++) {
            belief.filter().setValue(bias + i, i - 2.5);
        }
        Jacobians.check(belief.filter(), () -> model.measure(belief, new Vector3(5, 20, -40), standingAlone));
    }
}
