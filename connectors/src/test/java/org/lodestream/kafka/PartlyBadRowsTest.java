package org.lodestream.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.files.Conversion;
import org.lodestream.files.Logs;
import org.lodestream.files.Tables;
import org.lodestream.records.Decoded;
import org.lodestream.records.Origin;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;

class PartlyBadRowsTest {
    private final List<Row> rows = new ArrayList<>();
    private final List<Rejection> rejections = new ArrayList<>();
    private final Decoded out = Decoded.of(batch -> rows.addAll(batch.rows()), rejections::add);

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"nan,nan,1e10|0", ",,99|0", "91,7,1|2", "46,,1|2", "north,7,1|2"})
    void aBadFixInAFileCostsNoWheels(String fix, int rejected, @TempDir Path folder) throws IOException {
        Path log = Files.writeString(
                folder.resolve("log.csv"),
                "time_s,speed_mps,lat_deg,lon_deg,gnss_sigma_m\n0,1," + fix + "\n1,1," + fix + "\n");

        Logs.read(Tables.PLAIN, List.of(log), "robot", out);

        assertThat(rows).hasSize(2).allMatch(row -> row.samples().size() == 1 && row.sample(Sensor.TWIST) != null);
        assertThat(rejections)
                .hasSize(rejected)
                .allMatch(rejection -> rejection.detail().endsWith(Rejection.REST_USED));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"\"lat_deg\":null,\"gnss_sigma_m\":9|0", "\"gyro_z_radps\":1e6|1", "\"mag_x_ut\":1|1"})
    void theSameHoldsInATopic(String other, int rejected) {
        RecordCodec.decode(
                ("{\"robot_id\":\"a\",\"time_s\":1,\"speed_mps\":1," + other + "}").getBytes(StandardCharsets.UTF_8),
                null,
                Origin.line("topic", 1),
                out);

        assertThat(rows).containsExactly(Row.at(1_000_000).set("speed_mps", 1).build());
        assertThat(rejections).hasSize(rejected);
    }

    @Test
    void aConvertedSurveyKeepsThePoseAndTheFieldBesideABadGyroButRefusesABadPose(@TempDir Path folder)
            throws IOException {
        String start = "time_s,x_m,y_m,mag_x_ut,mag_y_ut,mag_z_ut,gyro_z_radps\n0,1,2,20,0,-40,1e6\n";
        Path survey = Files.writeString(folder.resolve("survey.csv"), start);
        Conversion conversion = new Conversion(Tables.PLAIN, List.of(survey), Logs.DEFAULT_ROBOT);

        assertThat(conversion.columns(Tables.PLAIN, rejections::add))
                .containsExactlyInAnyOrder("time_s", "x_m", "y_m", "mag_x_ut", "mag_y_ut", "mag_z_ut");
        assertThat(rejections)
                .map(Rejection::detail)
                .singleElement()
                .asString()
                .startsWith("gyro_z_radps")
                .endsWith(Rejection.REST_USED);

        Files.writeString(survey, start + "1,east,2,20,0,-40,0\n");
        assertThatThrownBy(() -> conversion.columns(Tables.PLAIN, rejections::add))
                .hasMessageContaining("survey.csv:3: x_m");
    }
}
