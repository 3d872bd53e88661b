package org.lodestream.ros;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.files.Tables;
import org.lodestream.layout.LogSettings;
import org.lodestream.layout.Purpose;
import org.lodestream.layout.RosSettings;
import org.lodestream.site.SiteFile;

/** The recordings hold the same messages, as make.cjs beside them lists. */
class RosLinesTest {
    private static final Path FOLDER = Path.of("src/test/resources/ros");

    private final List<String> warnings = new ArrayList<>();

    private List<Map<String, String>> read(byte[] bytes, RosSettings ros, Purpose purpose) {
        List<Map<String, String>> rows = new ArrayList<>();
        new Tables(new LogSettings(List.of(), ros), file -> new ByteArrayInputStream(bytes), warnings::add)
                .forEach(Path.of("drive"), purpose, cells -> rows.add(cells.values()));
        return rows;
    }

    private List<Map<String, String>> read(byte[] bytes) {
        return read(bytes, RosSettings.DEFAULT, Purpose.READINGS);
    }

    private static byte[] bytes(String name) throws IOException {
        return Files.readAllBytes(FOLDER.resolve(name));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "none.bag",
                "bz2.bag",
                "lz4.bag",
                "none.mcap",
                "zstd.mcap",
                "lz4.mcap",
                "unchunked.mcap",
                "ros1.mcap"
            })
    void everyFormGivesTheSameReadingsInTheOrderOfTheirStamps(String name) throws IOException {
        List<Map<String, String>> rows = read(bytes(name));
        assertThat(rows)
                .hasSize(18)
                .startsWith(
                        Map.of(
                                "time_s",
                                "100.000000",
                                "gyro_x_radps",
                                "0.5",
                                "gyro_y_radps",
                                "0.25",
                                "gyro_z_radps",
                                "-1.0",
                                "accel_x_mps2",
                                "0.0",
                                "accel_y_mps2",
                                "9.75",
                                "accel_z_mps2",
                                "0.0"),
                        Map.of(
                                "time_s",
                                "100.050000",
                                "fix_x_m",
                                "3.0",
                                "fix_y_m",
                                "4.0",
                                "fix_yaw_rad",
                                "0.5",
                                "fix_sigma_m",
                                "0.5"),
                        Map.of(
                                "time_s",
                                "100.100000",
                                "gyro_x_radps",
                                "0.5",
                                "gyro_y_radps",
                                "0.25",
                                "gyro_z_radps",
                                "-1.0"),
                        Map.of(
                                "time_s",
                                "100.200000",
                                "lat_deg",
                                "46.5",
                                "lon_deg",
                                "-7.25",
                                "alt_m",
                                "600.0",
                                "gnss_sigma_m",
                                "2.0"),
                        Map.of("time_s", "100.400000", "lat_deg", "46.5", "lon_deg", "-7.25"),
                        Map.of("time_s", "100.500000", "mag_x_ut", "20.0", "mag_y_ut", "0.0", "mag_z_ut", "-40.0"));
        assertThat(rows).endsWith(Map.of("time_s", "102.100000", "speed_mps", "11.0", "yaw_rate_radps", "0.125"));
        assertThat(String.join("\n", warnings))
                .contains(
                        "/imu_2: /imu is read instead",
                        "/goal_pose: its name says",
                        "/chatter: no reading",
                        "its twist alone",
                        "1 messages say");
    }

    @ParameterizedTest
    @ValueSource(strings = {"none.bag", "bz2.bag", "lz4.bag", "none.mcap", "zstd.mcap", "lz4.mcap", "unchunked.mcap"})
    void aRecordingCutAnywhereGivesWhatItHoldsAndSaysSo(String name) throws IOException {
        byte[] whole = bytes(name);
        List<Map<String, String>> all = read(whole);
        Set<Integer> counts = new TreeSet<>();
        for (int length = 20; length < whole.length; length += 37) {
            warnings.clear();
            List<Map<String, String>> rows = read(Arrays.copyOf(whole, length));
            // One Odometry message alone cannot show that its pose stands still.
            rows.forEach(row -> row.keySet().removeIf(column -> column.startsWith("odom_")));
            assertThat(all).containsAll(rows);
            assertThat(rows.size() == all.size() || warnings.get(0).contains("cut short"))
                    .as("%d: %s", length, warnings)
                    .isTrue();
            counts.add(rows.size());
        }
        assertThat(counts).hasSizeGreaterThan(3);
    }

    @Test
    void aChunkWithAWrongChecksumIsLeftOutAlone() throws IOException {
        byte[] bytes = bytes("none.mcap");
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("antenna")] ^= 1;
        assertThat(read(bytes)).hasSizeBetween(5, 12).allMatch(row -> row.containsKey("speed_mps"));
        assertThat(warnings.get(0)).contains("is damaged", "checksum");
    }

    @Test
    void aTrajectoryTopicGivesPosesAndNeverAFix() throws IOException {
        RosSettings ros = SiteFile.parse(
                        "ros: {topics: ['/imu_?', amcl_pose], trajectory: /amcl_pose, clock: recorded}",
                        Path.of("site.yaml"))
                .logs()
                .ros();
        assertThat(read(bytes("zstd.mcap"), ros, Purpose.READINGS))
                .singleElement()
                .satisfies(row -> assertThat(row).containsEntry("time_s", "5100.100000"));
        assertThat(read(bytes("zstd.mcap"), ros, Purpose.POSES))
                .containsExactly(
                        Map.of("time_s", "5100.600000", "x_m", "3.0", "y_m", "4.0", "z_m", "0.0", "yaw_rad", "0.5"));
    }
}
