package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.benchmarks.ScoreSheet.RunName;

class ScoreSheetTest {
    private static final RunName LAB = new RunName("lab", "run-3");
    private static final RunName ROOM = new RunName("room", "run-1");

    private static ScoreSheet sheet(RunName run, Figure figure, double value) {
        return new ScoreSheet(Map.of(run, Map.of(figure, value)));
    }

    @ParameterizedTest
    @CsvSource({
        "RMS_M, 2, 2.09, 2.11",
        "RMS_M, 2, 0.1, NaN",
        "RMS_M, 2, 2, Infinity",
        "HEIGHT_RMS_M, 1, 1.04, 1.06",
        "INSIDE_ELLIPSE_SHARE, 0.8, 0.77, 0.75",
        "TRACKING_SHARE, 0.8, 1, 0.75",
        "BEYOND_FIVE_SIGMA_S, 0, 0, 0.1",
        "ALARMS, 0, 0, 1",
        "ALARMS, 22, 23, 24",
        "PATH_OVER_WHEELS, 1.01, 0.96, 0.94",
        "PATH_OVER_WHEELS, 1.01, 1.04, 1.06",
        "MAP_WARNINGS, 0, 0, 1"
    })
    void aFigureMayBeFivePerCentWorseAndNoMore(Figure figure, double committed, double allowed, double worse) {
        ScoreSheet before = sheet(LAB, figure, committed);

        assertThat(sheet(LAB, figure, allowed).shortfallsFrom(before, 0.05)).isEmpty();
        assertThat(sheet(LAB, figure, worse).shortfallsFrom(before, 0.05))
                .singleElement()
                .asString()
                .startsWith("lab run-3: " + figure.column());
    }

    @Test
    void aRunOrFigureThatOnlyOneSheetHasIsNamed() {
        ScoreSheet committed = sheet(LAB, Figure.RMS_M, 1);

        assertThat(sheet(ROOM, Figure.RMS_M, 1).shortfallsFrom(committed, 0.05))
                .containsExactly("lab run-3: the run is missing", "room run-1: the run has no committed figures");
        assertThat(sheet(LAB, Figure.ALARMS, 0).shortfallsFrom(committed, 0.05))
                .containsExactly("lab run-3: rms_m was 1 and is blank", "lab run-3: alarms was blank and is 0");
    }

    @Test
    void rewritingOneSetKeepsTheOthers(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("scores.csv");
        new ScoreSheet(Map.of(
                        LAB,
                        Map.of(Figure.RMS_M, 1.0),
                        new RunName("lab", "gone"),
                        Map.of(Figure.RMS_M, 1.0),
                        ROOM,
                        Map.of(Figure.ALARMS, 3.0)))
                .write(file);

        ScoreSheet.read(file)
                .updated("lab"::equals, sheet(LAB, Figure.RMS_M, 0.25))
                .write(file);

        assertThat(ScoreSheet.read(file).rows())
                .isEqualTo(Map.of(LAB, Map.of(Figure.RMS_M, 0.25), ROOM, Map.of(Figure.ALARMS, 3.0)));
    }
}
