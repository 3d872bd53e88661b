package org.lodestream.model.constantvelocity;

import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.FilterState;
import org.lodestream.testing.Jacobians;

class ConstantVelocityModelTest {
    @Test
    void theTransitionMatchesDifferences() {
        ConstantVelocityModel model = new ConstantVelocityModel(0.7);
        Ekf filter = new Ekf(model).bind(new FilterState());
        DMatrixRMaj rows = new DMatrixRMaj(ConstantVelocityModel.VELOCITY, ConstantVelocityModel.STATES);
        model.move(filter, 0.7, rows);
        for (int i = 0; i < rows.getNumElements(); i++) {
            int row = i / rows.numCols;
            int state = i % rows.numCols;
            Jacobians.check(
                    "F[" + row + "][" + state + "]",
                    rows.get(i),
                    change -> Jacobians.withError(filter, state, change, () -> {
                        model.move(filter, 0.7, rows.copy());
                        return filter.value(row);
                    }));
        }
    }
}
