package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmoothingTest {
    @ParameterizedTest
    @CsvSource({"lab, 0.2", "corridor, 0.2", "campus, 8", "hill, 1.04", "room, 0.04"})
    void theBackwardPassLowersTheError(String name, double limitM) throws IOException {
        RecordingSet set = Shared.set(name);
        assertThat(SmoothingTable.meanRmsM(set, true))
                .isLessThan(SmoothingTable.meanRmsM(set, false))
                .isLessThanOrEqualTo(limitM);
    }
}
