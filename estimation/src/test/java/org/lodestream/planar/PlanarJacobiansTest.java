package org.lodestream.planar;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.FilterState;
import org.lodestream.stage.Increment;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Slopes;

class PlanarJacobiansTest {
    private final Random random = new Random(6);
    private final PlanarModel model =
            new PlanarModel(Heard.site("profiles: {p: {drive: {track_m: 0.4, turn_efficiency: 0.8}}}")
                    .profiles()
                    .get(0));
    private final Ekf filter = new Ekf(model).bind(new FilterState());

    @BeforeEach
    void scatterTheState() {
        for (int i = 0; i < filter.size(); i++) {
            filter.setValue(i, random.nextDouble(-1, 1) * (i <= PlanarModel.YAW ? 2 : 0.1));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theTransitionMatchesDifferences(boolean hasGyro) {
        Increment step = new Increment();
        step.dtS = 0.5;
        step.forwardM = 0.7;
        step.wheelTurnRad = 0.3;
        step.gyroTurnRad = 0.25;
        step.hasWheelTurn = true;
        step.hasGyro = hasGyro;
        DMatrixRMaj analytic = new DMatrixRMaj(3, PlanarModel.STATES);
        Slopes.withError(filter, 0, 0, () -> model.move(filter, step, analytic));
        for (int entry = 0; entry < analytic.getNumElements(); entry++) {
            int row = entry / PlanarModel.STATES;
            int state = entry % PlanarModel.STATES;
            Slopes.check(
                    "F[" + row + "][" + state + "]",
                    analytic.get(row, state),
                    change -> Slopes.withError(filter, state, change, () -> {
                        model.move(filter, step, analytic.createLike());
                        return filter.value(row);
                    }));
        }
    }

    @Test
    void theWheelTurnMatchesDifferences() {
        WheelTurn.Memory sums = new WheelTurn.Memory();
        sums.dtS = 0.8;
        sums.forwardM = 0.6;
        sums.wheelRad = -0.4;
        sums.gyroRad = -0.3;
        Slopes.check(filter, () -> new WheelTurn(model).measure(filter, sums));
    }
}
