package org.lodestream.aid.wheelturn;

import org.junit.jupiter.api.Test;
import org.lodestream.filter.Ekf;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Jacobians;
import org.lodestream.testing.Tilted;

class WheelTurnTest {
    @Test
    void theWheelTurnMatchesDifferences() {
        Ekf filter = Tilted.belief().filter();
        PlanarModel model = new PlanarModel(Heard.site("profiles: {p: {drive: {track_m: 0.4, turn_efficiency: 0.8}}}")
                .profiles()
                .get(0));
        WheelTurn.Memory sums = new WheelTurn.Memory();
        sums.dtS = 0.8;
        sums.forwardM = 0.6;
        sums.wheelRad = -0.4;
        sums.gyroRad = -0.3;
        Jacobians.check(filter, () -> new WheelTurn(model).measure(filter, sums));
    }
}
