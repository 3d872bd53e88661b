package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.evaluation.Score;
import org.lodestream.files.Table;
import org.lodestream.files.Tables;
import org.lodestream.layout.Purpose;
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

    @ParameterizedTest
    @CsvSource({
        "fleet, speed_mps, 1500, 5",
        "tf-only.bag, odom_x_m, 517, 1",
        "fiducials.bag, rvec_x_rad, 7, 1",
        "husky.bag, speed_mps, 3952, 1"
    })
    void otherPeoplesRecordingsAreReadWhole(String name, String column, int count, int robots) {
        List<Cells> rows = new ArrayList<>();
        Tables.PLAIN.forEach(Shared.recordings().resolve("ros").resolve(name), Purpose.READINGS, rows::add);
        assertThat(rows).filteredOn(row -> row.has(column)).hasSize(count);
        assertThat(rows.stream().map(row -> row.robotId("one")).distinct()).hasSize(robots);
    }
}
