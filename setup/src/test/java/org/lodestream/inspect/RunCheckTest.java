package org.lodestream.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.records.Batch;
import org.lodestream.records.Origin;
import org.lodestream.records.Outcome;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;

class RunCheckTest {
    private final RunCheck check = new RunCheck(LogFiles.site(""));

    private void acceptGyroRows(int count) {
        for (int line = 0; line < count; line++) {
            check.accept(
                    new Batch("r", List.of(Row.at(line).set("gyro_z_radps", 0).build()), Origin.line("log", line)));
        }
    }

    @ParameterizedTest
    @CsvSource({"10, 0, 1", "61, 3, 1", "60, 3, 0", "2001, 4, 1", "2000, 4, 0"})
    void tooFewPosesForTheRowsAreASymptom(int rows, int poses, int symptoms) {
        acceptGyroRows(rows);

        assertThat(check.symptoms(poses, Map.of()))
                .hasSize(symptoms)
                .allMatch(symptom -> symptom.cure().contains("unit of time_s"));
    }

    @ParameterizedTest
    @CsvSource({"10, 6, 1", "10, 5, 0", "3, 3, 0"})
    void aSensorIsNamedOnlyIfMostOfSeveralReadingsAreDropped(int rows, int late, int symptoms) {
        acceptGyroRows(rows);
        IntStream.range(0, late)
                .forEach(line -> check.reject(Origin.line("log", line).reject("r", Rejection.Reason.LATE, "")));

        assertThat(check.symptoms(rows, Map.of())).hasSize(symptoms).allSatisfy(symptom -> {
            assertThat(symptom.problem()).isEqualTo("6 of 10 gyro readings were dropped, most as late.");
            assertThat(symptom.cure()).contains("reorder_delay_s");
        });
    }

    @Test
    void anInvalidReadingIsBlamedOnTheColumnThatItsCauseNames() {
        acceptGyroRows(5);
        IntStream.range(0, 5)
                .forEach(line -> check.reject(
                        Origin.line("log", line).reject("r", Rejection.Reason.INVALID, "mag_x_ut is 48000")));

        assertThat(check.symptoms(5, Map.of()))
                .singleElement()
                .satisfies(symptom -> assertThat(symptom.problem()).startsWith("5 of 5 magnetometer"));
    }

    @Test
    void anAidIsNamedOnlyIfMoreIsRefusedThanFused() {
        Map<String, Map<Outcome, Long>> outcomes = Map.of(
                "gnss",
                Map.of(Outcome.GATED, 4L, Outcome.INVALID, 2L, Outcome.FUSED, 5L, Outcome.UNUSED, 90L),
                "compass",
                Map.of(Outcome.GATED, 5L, Outcome.FUSED, 5L));

        assertThat(check.symptoms(10, outcomes))
                .map(RunCheck.Symptom::problem)
                .containsExactly("6 of 11 gnss measurements were refused.");
    }
}
