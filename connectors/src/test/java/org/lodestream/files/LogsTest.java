package org.lodestream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.testing.Collected;

class LogsTest {
    private static final List<Row> ROWS = List.of(
            Row.at(500_000).set("speed_mps", 1.25).build(),
            Row.at(1_000_000).set("gyro_z_radps", -2).build());

    @TempDir
    private Path folder;

    private final List<String> warnings = new ArrayList<>();

    private Collected read(Charset charset, String... contents) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String content : contents) {
            files.add(Files.writeString(folder.resolve("log" + files.size()), content, charset));
        }
        Collected out = new Collected();
        Logs.read(files, "r", out, warnings::add);
        return out;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time_s,speed_mps,gyro_z_radps\n0.5,1.25,\n1,,-2\n",
                "\uFEFFMonday\r\n\r\n Time_S ;SPEED_MPS;gyro_z_radps\r\n0,5;1,25;nan\r\n;;\r\n# a note\r\n1;;-2",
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
        assertThatThrownBy(() -> read(UTF_8, "t,v\n1,2\n")).hasMessageContaining("no header with a time_s column");
    }
}
