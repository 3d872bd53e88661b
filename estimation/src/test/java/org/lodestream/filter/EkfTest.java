package org.lodestream.filter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.records.Outcome;
import org.lodestream.testing.Heard;

class EkfTest {
    private final Random random = new Random(7);
    private final FilterState state = new FilterState();
    private final Ekf filter = new Ekf(new PlanarModel(Heard.site("").profiles().get(0))).bind(state);
    private final int size = filter.size();

    private SimpleMatrix randomMatrix(int rows, int columns) {
        return SimpleMatrix.random_DDRM(rows, columns, -1, 1, random);
    }

    private SimpleMatrix covariance() {
        return new SimpleMatrix(size, size, true, state.covariance);
    }

    @BeforeEach
    void correlateEverything() {
        SimpleMatrix root = randomMatrix(size, size);
        System.arraycopy(root.mult(root.transpose()).getDDRM().data, 0, state.covariance, 0, size * size);
    }

    @Test
    void propagationIsTheTextbookProduct() {
        SimpleMatrix rows = randomMatrix(3, 5);
        SimpleMatrix f = SimpleMatrix.identity(size);
        f.insertIntoThis(0, 0, rows);
        SimpleMatrix expected = f.mult(covariance()).mult(f.transpose());
        filter.propagate(rows.getDDRM());
        assertThat(covariance().minus(expected).normF()).isLessThan(1e-12);
    }

    @Test
    void anUpdateIsTheTextbookOne() {
        SimpleMatrix h = randomMatrix(2, size);
        SimpleMatrix residual = randomMatrix(2, 1);
        Measurement measurement =
                filter.measurement(2).row(0, residual.get(0), 0.5).row(1, residual.get(1), 2);
        measurement.jacobian.setTo(h.getDDRM());
        SimpleMatrix p = covariance();
        SimpleMatrix gain = p.mult(h.transpose())
                .mult(h.mult(p)
                        .mult(h.transpose())
                        .plus(SimpleMatrix.diag(0.5, 2))
                        .invert());

        assertThat(filter.update(measurement, new Gate(0.99))).isEqualTo(Outcome.FUSED);
        assertThat(new SimpleMatrix(state.nominal).minus(gain.mult(residual)).normF())
                .isLessThan(1e-12);
        assertThat(covariance().minus(p.minus(gain.mult(h).mult(p))).normF()).isLessThan(1e-12);
    }

    @ParameterizedTest
    @ValueSource(doubles = {100, Double.NaN})
    void aGatedMeasurementLeavesNoTrace(double residual) {
        SimpleMatrix before = covariance();
        assertThat(filter.update(filter.measurement(1).row(0, residual, 1).byState(0, 0, 1), new Gate(0.99)))
                .isEqualTo(Outcome.GATED);
        assertThat(covariance().isIdentical(before, 0)).isTrue();
        assertThat(state.nominal).containsOnly(0);
    }

    @Test
    void gatesAreChiSquareQuantiles() {
        assertThat(new Gate(0.95).passes(5.99, 2)).isTrue();
        assertThat(new Gate(0.95).passes(6, 2)).isFalse();
    }
}
