package org.lodestream.leastsquares;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NormalEquationsTest {
    private static final int BLOCKS = 60;

    private static List<Term> terms(Random random) {
        List<Term> terms = new ArrayList<>();
        for (int i = 0; i < 3 * BLOCKS; i++) {
            Term term = new Term();
            for (int block : new int[] {
                i % BLOCKS, (i + 1 + random.nextInt(4)) % BLOCKS, i % 7 == 0 ? random.nextInt(BLOCKS) : BLOCKS - 1
            }) {
                for (int k = 0; k < 9; k++) {
                    term.set(k / 3, random.nextGaussian()).by(k / 3, block, k % 3, random.nextGaussian());
                }
            }
            terms.add(term);
        }
        return terms;
    }

    /** With a spread of zero, all blocks lie in one place. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 10})
    void theStepAndTheDrawsMatchDenseAlgebra(int spread) {
        Random random = new Random(spread);
        List<Term> terms = terms(random);
        SimpleMatrix jacobian = new SimpleMatrix(3 * terms.size(), 3 * BLOCKS);
        SimpleMatrix residuals = new SimpleMatrix(3 * terms.size(), 1);
        for (int row = 0; row < jacobian.getNumRows(); row++) {
            residuals.set(row, terms.get(row / 3).residual(row % 3));
            for (int column = 0; column < 3 * BLOCKS; column++) {
                jacobian.set(row, column, terms.get(row / 3).derivative(row % 3, column / 3, column % 3));
            }
        }
        SimpleMatrix covariance = jacobian.transpose().mult(jacobian).invert();
        double[][] places = IntStream.range(0, BLOCKS - 2)
                .mapToObj(i -> new double[] {spread * i, spread * random.nextInt(9)})
                .toArray(double[][]::new);

        NormalEquations equations = new NormalEquations(terms, BLOCKS, places);

        assertThat(equations.step())
                .containsExactly(
                        covariance
                                .mult(jacobian.transpose())
                                .mult(residuals)
                                .negative()
                                .getDDRM()
                                .data,
                        within(1e-9));
        SimpleMatrix draws = new SimpleMatrix(equations.drawErrors(4000));
        assertThat(draws.mult(draws.transpose()).divide(4000).minus(covariance).elementMaxAbs())
                .isLessThan(0.1 * covariance.elementMaxAbs());
    }
}
