package org.lodestream.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 5, 6, 39})
    void theFactorIsEjmlsBitForBit(int size) {
        DMatrixRMaj ours = RandomMatrices_DDRM.symmetricPosDef(size, new Random(size));
        DMatrixRMaj theirs = ours.copy();
        Cholesky.factorInPlace(ours.data, 0, size);
        assertThat(new CholeskyDecompositionInner_DDRM(true).decompose(theirs)).isTrue();
        for (int row = 0; row < size; row++) {
            for (int column = 0; column <= row; column++) {
                assertThat(ours.get(row, column)).isEqualTo(theirs.get(row, column));
            }
        }
    }

    @Test
    void anIndefiniteMatrixIsRefused() {
        assertThatIllegalStateException().isThrownBy(() -> Cholesky.factorInPlace(new double[] {1, 2, 2, 1}, 0, 2));
    }

    @Test
    void aBlockInALongerArrayIsFactoredAlone() {
        double[] cells = {7, 4, 2, 2, 10, 7, 7};
        Cholesky.factorInPlace(cells, 1, 2);
        assertThat(cells).containsExactly(7, 2, 2, 1, 3, 7, 7);
    }
}
