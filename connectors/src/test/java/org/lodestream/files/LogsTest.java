package org.lodestream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Layout;
import org.lodestream.layout.LogSettings;
import org.lodestream.layout.RosSettings;
import org.lodestream.records.Batch;
import org.lodestream.records.ByteInput;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;
import org.lodestream.testing.Collected;

class LogsTest {
    private static final List<Row> ROWS = List.of(
            Row.at(500_000).set("speed_mps", 1.25).build(),
            Row.at(1_000_000).set("gyro_z_radps", -2).build());

    @TempDir
    private Path folder;

    private final List<String> warnings = new ArrayList<>();

    private LogSettings settings = LogSettings.NONE;

    private Collected read(Charset charset, String... contents) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String content : contents) {
            files.add(Files.writeString(folder.resolve("log" + files.size()), content, charset));
        }
        Collected out = new Collected();
        Logs.read(new Tables(settings, ByteInput.FILES, warnings::add), files, "r", out);
        return out;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time_s,speed_mps,gyro_z_radps\n0.5,1.25,\n1,,-2\n",
                "\uFEFFMonday\r\n\r\n Time_S ;SPEED_MPS;gyro_z_radps\r\n0,5;1,25;nan\r\n;;\r\n# a note\r\n1;;-2",
                "# time_s,speed_mps,gyro_z_radps\r \"0.5\",\"1,25\",NA\r// a note\rtime_s,speed_mps,gyro_z_radps\r1,,\u22122\r",
                "time_s,speed_mps,gyro_z_radps\n0.5,\uFF11\uFF0E25,\n1,,\uFF0D2\n",
                "time_s|speed_mps|gyro_z_radps\n1970-01-01T01:00:00.5+01:00|1.25|\n1970-01-01 00:00:01||-2\n",
                "Monday\n{\" Time_S\":\"0.5\",\"speed_mps\":1.25,\"gyro_z_radps\":NaN},\n// a note\n{\"time_s\":1,\"gyro_z_radps\":-2}",
                "[\n {\n  \"time_s\": 0.5,\n  \"speed_mps\": 1.25\n },\n {\"time_s\": 1, \"gyro_z_radps\": -2}\n]\n",
                "\"time_s\"\tspeed_mps\tgyro_z_radps\n5e-1\t\"1.25\"\t\n1\t\t-2\n",
                "{\"time_s\":0.5,\"speed_mps\":1.25}\n\n{\"time_s\":1,\"gyro_z_radps\":-2,\"speed_mps\":null}\n"
            })
    void theWaysOfSavingALogAllReadAlike(String content) throws IOException {
        for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            Collected out = read(charset, content);
            assertThat(out.rows()).isEqualTo(ROWS);
            assertThat(out.rejections).isEmpty();
        }
    }

    @Test
    void filesAreMergedByTimeAndAWildStampHoldsNoneBack() throws IOException {
        Collected out = read(UTF_8, "time_s,speed_mps\n1,0\n999,0\n3,0\n5,0\n", "time_s,speed_mps\n2,0\n4,0\n");
        assertThat(out.rows()).map(row -> row.timeUs() / 1_000_000).containsExactly(1L, 2L, 999L, 3L, 4L, 5L);
    }

    @Test
    void everyFileFinishesABootBeforeTheNextBegins() throws IOException {
        Collected out = read(
                UTF_8,
                "time_s,boot_id,speed_mps\n7,a,0\n8,a,0\n1,b,0\n3,b,0\n",
                "time_s,boot_id,speed_mps\n6,a,0\n9,a,0\n2,b,0\n");
        assertThat(out.rows()).map(row -> row.timeUs() / 1_000_000).containsExactly(6L, 7L, 8L, 9L, 1L, 2L, 3L);
    }

    @Test
    void aBadRowIsNamedAndAnUnknownColumnIsWarnedOfOnce() throws IOException {
        Collected out = read(UTF_8, "time_s,speed_mps,sped\n1,1,1\n2,fast,1\n3,1,1\n");
        assertThat(out.rows()).hasSize(2);
        assertThat(out.rejections)
                .singleElement()
                .extracting(Rejection::place)
                .asString()
                .endsWith("log0:3");
        assertThat(warnings).singleElement().asString().contains("sped");
    }

    @Test
    void aFileWithNoReadingIsAnError() {
        assertThatThrownBy(() -> read(UTF_8, "time_s,x_m\n1,2\n")).hasMessageContaining("holds no usable reading");
        assertThatThrownBy(() -> read(UTF_8, "t,v\n1,2\n")).hasMessageContaining("lodestream init");
        assertThatThrownBy(() -> read(UTF_8, "1,2\n")).hasMessageContaining("no header with the column time_s");
    }

    @Test
    void aWesternCodePageIsGuessedAndAnyOtherMustBeStated() throws IOException {
        assertThat(read(Charset.forName("windows-1252"), "robot_id,time_s,speed_mps\nGröße,1,1\n").batches)
                .map(Batch::robotId)
                .containsExactly("Größe");
        assertThat(warnings).singleElement().asString().contains("line 2", "Windows-1252");
        String cyrillic = "robot_id,time_s,speed_mps\nРобот,1,1\nr,2,1\n";
        assertThat(read(Charset.forName("windows-1251"), cyrillic).rejections)
                .singleElement()
                .satisfies(row -> assertThat(row.place() + row.detail()).contains("log0:2", "code page"));
        settings = new LogSettings(
                List.of(new Layout("mine", null, "windows-1251", Layout.Axes.ENU, List.of())), RosSettings.DEFAULT);
        assertThat(read(Charset.forName("windows-1251"), cyrillic).batches)
                .map(Batch::robotId)
                .containsExactly("Робот", "r");
    }

    @ParameterizedTest
    @ValueSource(strings = {"#N/A", "#REF!", "#NV", "#WERT!", "#NAME?"})
    void aRowThatStartsWithASpreadsheetsErrorIsNoComment(String error) throws IOException {
        Collected read = read(UTF_8, "time_s,speed_mps\n0,1\n# a note, \"with a quote\n" + error + ",1\n#NOTE\n2,1\n");
        assertThat(read.batches).hasSize(2);
        assertThat(read.rejections)
                .singleElement()
                .satisfies(row -> assertThat(row.place()).endsWith("log0:4"));
    }

    @Test
    void aCommaThatMayGroupThousandsIsRefused() throws IOException {
        assertThat(read(UTF_8, "time_s,speed_mps\n\"1,234\",1\n2,1\n").rejections)
                .singleElement()
                .extracting(Rejection::detail)
                .asString()
                .contains("1,234");
    }

    @Test
    void aGzipFileThatIsCutShortGivesOnlyWholeRows() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream zip = new GZIPOutputStream(packed)) {
            zip.write(IntStream.range(0, 5000)
                    .mapToObj(i -> i + ",1.2345\n")
                    .collect(Collectors.joining("", "time_s,speed_mps\n", ""))
                    .getBytes(UTF_8));
        }
        String bytes = packed.toString(StandardCharsets.ISO_8859_1);
        assertThat(read(StandardCharsets.ISO_8859_1, bytes).rows()).hasSize(5000);
        assertThat(warnings).isEmpty();
        for (int cut = 4000; cut < 4008; cut++) {
            assertThat(read(StandardCharsets.ISO_8859_1, bytes.substring(0, cut))
                            .rows())
                    .hasSizeBetween(1000, 4000)
                    .allMatch(row -> row.sample(Sensor.TWIST).value("speed_mps") == 1.2345);
        }
        assertThat(warnings).hasSize(8).allMatch(warning -> warning.contains("cut short"));
    }

    @Test
    void aLayoutTurnsItsOwnFilesIntoOursAndLeavesOthersAlone() throws IOException {
        settings = new LogSettings(
                List.of(new Layout(
                        "mine",
                        null,
                        null,
                        Layout.Axes.NED,
                        List.of(
                                new ColumnRule("time_s", "ns", 1e-9, 0),
                                new ColumnRule("gyro_z_radps", "imu.rate.2", 0.5, 0),
                                new ColumnRule("fix_x_m", "north", 1, 0),
                                new ColumnRule("fix_y_m", "east", 1, 0),
                                new ColumnRule("fix_yaw_rad", "course", 1, 0)))),
                RosSettings.DEFAULT);
        assertThat(read(
                                UTF_8,
                                "{\"ns\":1735689600000001499,\"imu\":{\"rate\":[0,0,4]},\"north\":1,\"east\":2,\"course\":0}",
                                "time_s,gyro_z_radps\n1,1\n")
                        .rows())
                .containsExactly(
                        Row.at(1_000_000).set("gyro_z_radps", 1).build(),
                        Row.at(1_735_689_600_000_001L)
                                .set("gyro_z_radps", -2)
                                .set("fix_x_m", 2)
                                .set("fix_y_m", 1)
                                .set("fix_yaw_rad", Math.PI / 2)
                                .build());
    }
}
