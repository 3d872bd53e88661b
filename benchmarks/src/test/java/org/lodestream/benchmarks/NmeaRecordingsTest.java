package org.lodestream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.files.Table;
import org.lodestream.flat.FlatJson;
import org.lodestream.records.Cells;
import org.lodestream.records.Text;

/** Compares convert with gpsd's own decoding of the same receiver logs. */
class NmeaRecordingsTest {
    private static String position(Cells cells, String latitude, String longitude) {
        return Text.format("%.8f %.8f", cells.number(latitude), cells.number(longitude));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bu353s4",
                "com-1289",
                "garmin-10x",
                "gp-320fw-2019-04-06-overflow",
                "hemi",
                "nmea-rtk",
                "ublox-zed-f9p-nmea"
            })
    void everyPositionIsGpsds(String name, @TempDir Path folder) throws IOException {
        Path log = Shared.recordings().resolve("nmea/" + name + ".log");
        RecordingSet.command(Stream.of("convert", log, "--out", folder.resolve("out.csv")));
        List<Cells> ours = new ArrayList<>();
        Table.forEach(folder.resolve("out.csv"), ours::add);
        ours.removeIf(row -> !row.has("lat_deg"));
        List<Cells> theirs = Files.readAllLines(Path.of(log + ".chk")).stream()
                .filter(line -> line.startsWith("{\"class\":\"TPV\""))
                .map(line -> FlatJson.parse(line.getBytes(UTF_8), 1).get(0))
                .filter(report -> report.has("lat"))
                .toList();

        // gpsd reports when it sees the GLL that usually ends this receiver's cycle, and one cycle has none.
        assertThat(ours)
                .isNotEmpty()
                .filteredOn(row -> theirs.stream().noneMatch(report -> same(row, report)))
                .map(row -> row.text("time_s"))
                .isEqualTo(name.startsWith("gp-320") ? List.of("1554595046.020000") : List.of());
        assertThat(theirs)
                .filteredOn(report -> ours.stream().noneMatch(row -> same(row, report)))
                .map(report -> position(report, "lat", "lon"))
                .isEmpty();
    }

    private static boolean same(Cells row, Cells report) {
        return Math.abs(row.number("lat_deg") - report.number("lat")) < 1e-9
                && Math.abs(row.number("lon_deg") - report.number("lon")) < 1e-9
                && (!report.has("time") || Instant.parse(report.text("time")).toEpochMilli() == row.timeUs() / 1000)
                && (!report.has("altMSL")
                        || !row.has("alt_m")
                        || Math.abs(row.number("alt_m") - report.number("altMSL")) < 1e-3);
    }

    @ParameterizedTest
    @CsvSource({"garmin-geko201, 36 simulated", "pypilot, 29 of other types", "tnt-revolution, 60 of other types"})
    void aLogWithNoRealFixSaysWhatItHeld(String name, String counted) {
        Path log = Shared.recordings().resolve("nmea/" + name + ".log");
        assertThatThrownBy(() -> RecordingSet.command(Stream.of("convert", log, "--out", "-")))
                .hasMessageContainingAll(counted, "no usable reading");
    }
}
