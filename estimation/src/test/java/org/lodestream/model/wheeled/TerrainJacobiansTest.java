package org.lodestream.model.wheeled;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.filter.Ekf;
import org.lodestream.testing.Tilted;

class TerrainJacobiansTest {
    private final Ekf filter = Tilted.belief().filter();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theTransitionMatchesDifferences(boolean hasGyro) {
        TerrainModel model = (TerrainModel) filter.model();
        PlanarJacobiansTest.checkTransition(
                filter, TerrainModel.Z + 1, hasGyro, (step, rows) -> model.move(filter, step, rows));
    }
}
