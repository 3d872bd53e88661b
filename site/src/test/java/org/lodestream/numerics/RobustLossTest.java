package org.lodestream.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RobustLossTest {
    static List<RobustLoss> losses() {
        return List.of(
                new RobustLoss.Cauchy(6),
                new RobustLoss.StudentT(5, 3),
                new RobustLoss.CauchyTail(3),
                new RobustLoss.GemanMcClureTail(2),
                new RobustLoss.ContaminatedGaussian(2, 0.02, 9, 8));
    }

    @ParameterizedTest
    @MethodSource("losses")
    void theWeightIsTheSlopeOfTheCostAndNeverRises(RobustLoss loss) {
        double step = 1e-4;
        double before = 0;
        for (double chiSquare : new double[] {0.1, 1, 2.5, 7, 20, 90}) {
            double slope = (loss.cost(chiSquare + step) - loss.cost(chiSquare - step)) / (2 * step);
            assertThat(1 / loss.inflation(chiSquare)).isCloseTo(slope, withinPercentage(0.001));
            assertThat(loss.inflation(chiSquare)).isGreaterThanOrEqualTo(before);
            before = loss.inflation(chiSquare);
        }
    }

    @Test
    void eachLossHasTheScaleThatItsParametersName() {
        assertThat(new RobustLoss.Cauchy(6).inflation(6)).isEqualTo(2);
        assertThat(new RobustLoss.StudentT(5, 3).inflation(3)).isEqualTo(1);
        assertThat(new RobustLoss.CauchyTail(3).inflation(2.9)).isEqualTo(1);
        assertThat(new RobustLoss.CauchyTail(3).inflation(12)).isEqualTo(4);
        assertThat(new RobustLoss.GemanMcClureTail(3).inflation(2.9)).isEqualTo(1);
        assertThat(new RobustLoss.GemanMcClureTail(3).inflation(12)).isEqualTo(16);
        assertThat(new RobustLoss.ContaminatedGaussian(2, 0.02, 9, 8).cost(1e4)).isCloseTo(0, within(1e-12));
    }
}
