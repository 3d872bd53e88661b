package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever is done to a file, its command ends, and with words rather than a stack trace. */
class MangledInputTest {
    private static final String ROS = "../connectors/src/test/resources/ros/";

    /** Two ROS robots, one with odometry and one with joints and transforms, and a PX4 log. The writers of setup's tests made them. */
    private static final String SAMPLES = "src/test/resources/samples/";

    private static final String V1 = "src/test/resources/formats/v1/";
    private static final List<String> SPLINTERS = List.of(
            "\"",
            "{",
            "[",
            "\n",
            ",",
            "&a ",
            "*a",
            "!!",
            "1e999999999",
            "-",
            "\0\0\0\0",
            "\u00ff\u00ff\u00ff\u007f",
            "\u00ff".repeat(8),
            "9".repeat(400));

    @TempDir
    private Path folder;

    private static Arguments text(String command, String content) {
        return Arguments.of(command, content.getBytes(UTF_8));
    }

    private static Arguments file(String command, String name) throws IOException {
        return Arguments.of(command, Files.readAllBytes(Path.of(name)));
    }

    static Stream<Arguments> samples() throws Exception {

        String site = "inspect " + ROS + "none.mcap --site FILE";
        String maps = "localize --site " + V1 + "site.yaml --robot amr-01 --out - " + ROS + "none.mcap --set ";
        return Stream.of(
                text(
                        "init FILE --out -",
                        "Time (ms);v;Gyro Z;lat;lon;heading\n"
                                + IntStream.range(1, 20)
                                        .mapToObj(i -> i + "00;0,5;1;46,5;7,5;90\n")
                                        .collect(Collectors.joining())),
                text("convert FILE --out -", "robot_id,time_s,speed_mps\n\"a\",2025-01-31T08:00:00.5Z,1\nb,2,1\n"),
                text(
                        "convert FILE --out -",
                        "{\"time_s\":1,\"speed_mps\":1,\"more\":{\"a\":[1,2]}}\n{\"time_s\":2,\"speed_mps\":1}\n"),
                text("convert FILE --out -", "[\n{\"time_s\":1,\n\"speed_mps\":1},\n{\"time_s\":2,\"speed_mps\":1}]\n"),
                text(
                        "convert FILE --out -",
                        "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\n".repeat(2)),
                text("evaluate FILE --truth FILE", "1 0 0 0 0 0 0 1\n2 1 0 0 0 0 0 1\n"),
                text(
                        site,
                        "logs: {a: {match: '*', columns: {time_s: {unit: ms}}}}\nprofiles:\n  a: &p\n    match: [\"*\"]\n    drive: {track_m: 1}\n  b: *p\n"),
                file("init FILE --out -", ROS + "none.bag"),
                file("inspect FILE", ROS + "bz2.bag"),
                file("convert FILE --out -", ROS + "lz4.bag"),
                file("init FILE --out -", ROS + "unchunked.mcap"),
                file("convert FILE --out -", ROS + "zstd.mcap"),
                file("convert FILE --out -", ROS + "lz4.mcap"),
                file("init FILE --out -", SAMPLES + "flight.ulg"),
                file("init FILE --out -", SAMPLES + "fleet.mcap"),
                file("convert FILE --out -", SAMPLES + "fleet.db3"),
                Arguments.of(
                        "convert FILE --out -",
                        com.github.luben.zstd.Zstd.compress(Files.readAllBytes(Path.of(SAMPLES, "flight.ulg")))),
                text(
                        "init FILE --out -",
                        "%time,field.name0,field.name1,field.position0,field.position1\n1000000000,left,right,0,0\n1100000000,left,right,1,2\n"),
                text(
                        "init FILE --out -",
                        "time,enc_l,enc_r,gz,lat,lon,fix\n"
                                + IntStream.range(10, 59)
                                        .mapToObj(i -> "10:00:%d,%d,%d,0.1,46.%d,7.5,1\n"
                                                .formatted(i, 9 * i, 8 * i, 50_000 + i))
                                        .collect(Collectors.joining())),
                file("floor check FILE", V1 + "floor.csv"),
                file(maps + "markers.map=FILE", V1 + "markers.csv"),
                file(maps + "magnetic.map=FILE", V1 + "warehouse.map"));
    }

    private static byte[] mangle(byte[] sample, Random random) {
        StringBuilder bytes = new StringBuilder(new String(sample, StandardCharsets.ISO_8859_1));
        for (int edits = 1 + random.nextInt(3); edits > 0 && !bytes.isEmpty(); edits--) {
            int at = random.nextInt(random.nextBoolean() ? bytes.length() : Math.min(300, bytes.length()));
            String splinter = SPLINTERS.get(random.nextInt(SPLINTERS.size()));
            switch (random.nextInt(6)) {
                case 0 -> bytes.setLength(at);
                case 1 -> bytes.delete(at, at + random.nextInt(20));
                case 2 -> bytes.insert(at, splinter);
                case 3 -> bytes.replace(at, at + splinter.length(), splinter);
                default -> bytes.setCharAt(at, (char) random.nextInt(256));
            }
        }
        return bytes.toString().getBytes(StandardCharsets.ISO_8859_1);
    }

    private Ran run(String command, byte[] content, int trial) throws IOException {
        Path file = Files.write(folder.resolve("input" + trial), content);
        return Ran.command((Object[]) command.replace("FILE", file.toString()).split(" "));
    }

    @ParameterizedTest(name = "{index} {0}")
    @MethodSource("samples")
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aMangledFileIsReadOrRefused(String command, byte[] sample) throws IOException {
        assertThat(run(command, sample, -1).status()).isZero();
        Random random = new Random(7);
        for (int trial = 0; trial < Integer.getInteger("lodestream.manglings", 100); trial++) {
            Ran ran = run(command, mangle(sample, random), trial);
            assertThat(ran.status()).as("trial %d: %s", trial, ran.err()).isIn(0, 2);
        }
    }
}
