package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.evaluation.Score;
import org.lodestream.files.Table;
import org.lodestream.records.Cells;

class RosRecordingsTest {
    @TempDir
    private Path folder;

    @Test
    void theHuskyStaysNearItsWithheldFixes() throws IOException {
        Score score = BagTrial.run(Shared.recordings(), folder, 0);
        assertThat(score.instants()).isGreaterThan(400);
        assertThat(score.rmsM()).isLessThan(3);
    }

    @Test
    void convertFindsEveryOdometryMessageOfTheTurtlebot() throws IOException {
        RecordingSet.command(Stream.of(
                "convert", Shared.recordings().resolve("ros/turtlebot.mcap"), "--out", folder.resolve("log.csv")));
        List<Cells> rows = new ArrayList<>();
        Table.forEach(folder.resolve("log.csv"), rows::add);
        assertThat(rows).filteredOn(row -> row.has("speed_mps")).hasSize(2639);
    }
}
