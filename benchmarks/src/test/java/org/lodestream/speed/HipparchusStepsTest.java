package org.lodestream.speed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HipparchusStepsTest {
    @ParameterizedTest
    @ValueSource(strings = {"planar", "terrain", "inertial"})
    void hipparchusEndsWithOurCovariance(String model) {
        FilterSteps ours = new FilterSteps(model);
        RealMatrix theirs = new HipparchusSteps(ours, 50).run().getCovariance();
        for (int i = 0; i < ours.filter.size(); i++) {
            for (int j = 0; j < i; j++) {
                double scale = Math.sqrt(theirs.getEntry(i, i) * theirs.getEntry(j, j));
                assertThat(ours.filter.covariance(i, j)).isCloseTo(theirs.getEntry(i, j), within(1e-6 * scale));
            }
        }
    }
}
