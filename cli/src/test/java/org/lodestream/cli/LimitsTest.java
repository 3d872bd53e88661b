package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.lodestream.site.SiteFile;

/** Each input is too large for the 256 MB heap that must refuse it, or would be once unpacked. */
@Tag("slow")
class LimitsTest {
    @TempDir
    private Path folder;

    /** The start as it is, and then the filler over and over, gzipped. */
    private Path bomb(String plainStart, String packedStart, String filler) throws IOException {
        ByteArrayOutputStream member = new ByteArrayOutputStream();
        try (OutputStream zip = new GZIPOutputStream(member)) {
            zip.write(filler.repeat((1 << 20) / filler.length()).getBytes(StandardCharsets.ISO_8859_1));
        }
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(plainStart.getBytes(StandardCharsets.ISO_8859_1));
        try (OutputStream zip = new GZIPOutputStream(file)) {
            zip.write(packedStart.getBytes(StandardCharsets.ISO_8859_1));
        }
        for (int megabytes = 0; megabytes < 600; megabytes++) {
            member.writeTo(file);
        }
        return Files.write(folder.resolve("bomb"), file.toByteArray());
    }

    private static String hex(String digits) {
        return new String(HexFormat.of().parseHex(digits), StandardCharsets.ISO_8859_1);
    }

    static Stream<Arguments> bombs() {
        String log = "convert FILE --out -";
        String localize = "localize " + SmallSite.LOG + " --out - --site ";
        String map = localize + SmallSite.SITE + " --set magnetic.map=FILE";
        String grid = hex("00".repeat(16) + "3ff0000000000000");
        return Stream.of(
                Arguments.of(log, "", "time_s,speed_mps\n", "1", "line 2 is over the limit"),
                Arguments.of(log, "", "time_s,speed_mps\n\"", "1\n", "is a quote left open"),
                Arguments.of(log, "", "[\n{\"a\":", "[\n", "nesting depth"),
                Arguments.of(
                        log,
                        "",
                        "\u0089MCAP0\r\n"
                                + hex("06" + "0000000001000000" + "00".repeat(16) + "0000000001000000" + "00".repeat(8)
                                        + "0000001000000000"),
                        "\0",
                        "over the limit of 1024 MB"),
                Arguments.of(log, "", "#ROSBAG V2.0\n" + hex("00000020"), "\0", "over the limit of 4 MB"),
                Arguments.of(localize + "FILE", "", "", "# a comment\n", "too many for a site file"),
                Arguments.of(
                        map,
                        "LODEMAP\n" + hex("00000001"),
                        grid + hex("0000ffff0000ffff3ff0000000000000"),
                        "\0",
                        "over the limit of 25,000,000 nodes"),
                Arguments.of(
                        map,
                        "LODEMAP\n" + hex("00000001"),
                        grid + hex("00001000000010003ff0000000000000"),
                        "\0",
                        "need a heap of"));
    }

    @ParameterizedTest(name = "{4}")
    @MethodSource("bombs")
    void whatIsPastALimitIsRefused(String command, String plainStart, String packedStart, String filler, String cause)
            throws Exception {
        Process process = Ran.process("256m", (Object[]) command.replace(
                                "FILE", bomb(plainStart, packedStart, filler).toString())
                        .split(" "))
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .contains("bomb", cause)
                .hasLineCount(1);
        assertThat(process.waitFor()).isEqualTo(2);
    }

    @Test
    void mapBuildRefusesDrivesThatTogetherAreTooLongForTheHeap() throws Exception {
        Path drive = Files.writeString(
                folder.resolve("drive.csv"),
                IntStream.range(0, 50_000)
                        .mapToObj(row -> row + ",0.5,20,5,-40\n")
                        .collect(Collectors.joining("", "time_s,speed_mps,mag_x_ut,mag_y_ut,mag_z_ut\n", "")));
        Path site = Files.writeString(folder.resolve("site.yaml"), "version: 3\n");
        Path map = folder.resolve("floor.map");
        Process process = Ran.process(
                        "256m", "map", "build", "--site", site, "--out", map, drive, drive, drive, drive, drive, drive)
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .contains("rows do not fit in the heap; give less driving at a time")
                .hasLineCount(1);
        assertThat(process.waitFor()).isEqualTo(2);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("drive.csv", "site.yaml");
    }

    @Test
    void aliasesCannotMultiplyASiteFile() {
        String yaml =
                "a: &a [" + "1,".repeat(20_000) + "]\nb: &b [" + "*a,".repeat(20) + "]\nc: [" + "*b,".repeat(20) + "]";
        assertThatThrownBy(() -> SiteFile.parse(yaml, Path.of("s"))).hasMessageContaining("over the limit");
    }
}
