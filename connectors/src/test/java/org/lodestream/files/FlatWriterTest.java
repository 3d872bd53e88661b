package org.lodestream.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.flat.Flats;
import org.lodestream.records.Row;

class FlatWriterTest {
    private static final List<String> COLUMNS = List.of("robot_id", "time_s", "speed_mps");
    private static final Row ROW = Row.at(1).set("speed_mps", -1).build();

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"=SUM(A1)", "-1", "'=x", "# a,\"b\""})
    void anIdStaysTextInASpreadsheetAndReadsBackUnchanged(String id) throws IOException {
        Path file = folder.resolve("out.csv");
        try (FlatWriter writer = new FlatWriter(file, COLUMNS, List.of(), Writer.nullWriter())) {
            writer.write(Flats.ofRobot(id, ROW));
            writer.commit();
        }
        assertThat(Files.readAllLines(file).get(1)).matches("\"?'.*");
        List<String> ids = new ArrayList<>();
        Table.forEach(file, cells -> ids.add(cells.robotId(null)));
        assertThat(ids).containsExactly(id);
    }

    @Test
    void anUnfinishedFileLeavesTheOldOneAlone() throws IOException {
        Path file = Files.writeString(folder.resolve("out.csv"), "old");
        try (FlatWriter writer = new FlatWriter(file, COLUMNS, List.of(), Writer.nullWriter())) {
            writer.write(ROW);
        }
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("out.csv");
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        Path input = Files.writeString(folder.resolve("log.csv"), "kept");
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), input);
        assertThatThrownBy(() -> new FlatWriter(link, COLUMNS, List.of(input), Writer.nullWriter()))
                .hasMessageContaining("is also an input");
    }
}
