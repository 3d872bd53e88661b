package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class SmoothingTest {
    @ParameterizedTest
    @ValueSource(strings = {"lab", "corridor", "campus", "hill", "room"})
    void theBackwardPassLowersASetsPooledError(String name) throws IOException {
        RecordingSet set = Shared.set(name);
        assertThat(SmoothingTable.pooledM(SmoothingTable.byRun(set, true)))
                .isLessThan(SmoothingTable.pooledM(SmoothingTable.byRun(set, false)));
    }

    @Test
    void theSmoothedHillIsAsGoodAsTheThesis() throws IOException {
        assertThat(SmoothingTable.mean3dM(SmoothingTable.byRun(Shared.set("hill"), true)))
                .isLessThanOrEqualTo(1.04);
    }
}
