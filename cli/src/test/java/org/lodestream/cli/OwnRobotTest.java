package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What init, inspect and localize print for a user's own log. Their decisions are tested in setup. */
class OwnRobotTest {
    @TempDir
    private Path folder;

    /** A minute of straight driving at 10 Hz, with its times multiplied. */
    private Path log(String header, double timeScale) throws IOException {
        return Files.write(
                folder.resolve("my log.csv"),
                Stream.concat(
                                Stream.of(header),
                                IntStream.rangeClosed(0, 600)
                                        .mapToObj(
                                                i -> timeScale * i / 10 + "," + (1 + 0.3 * Math.sin(i / 30.0)) + ",0"))
                        .toList());
    }

    /** As a shell splits them. */
    private static Stream<String> words(String line) {
        return Pattern.compile("'([^']*)'|\\S+")
                .matcher(line)
                .results()
                .map(word -> word.group(1) != null ? word.group(1) : word.group());
    }

    @Test
    void theCommandThatInitPrintsGivesPoses() throws IOException {
        String said = Ran.succeeding("init", log("millis,speed,yawrate", 1000), "--out", folder.resolve("site.yaml"))
                .out();

        Ran next = Ran.succeeding(words(said.replaceFirst("(?s).*Next: lodestream ", ""))
                .map(word -> word.equals("poses.csv") ? "-" : word)
                .toArray());

        assertThat(next.out()).hasLineCount(1 + 601);
        assertThat(next.err()).doesNotContain("Warning");
    }

    @Test
    void initNamesWhatOnlyTheUserKnows() throws IOException {
        Path log = Files.writeString(
                folder.resolve("log.csv"),
                "time_s,wheel_left_ticks,wheel_right_ticks\n0,0,0\n0.1,50,52\n0.2,100,104\n");

        assertThat(Ran.succeeding("init", log, "--out", folder.resolve("site.yaml"))
                        .out())
                .contains("Only you know profiles.robot.drive.ticks_per_m", "Next: lodestream inspect");
    }

    @Test
    void aRunThatWasMisreadEndsWithACureThatInspectTakesAsPrinted() throws IOException {
        Path log = log("time_s,speed_mps,yaw_rate_radps", 0.001);
        Path plain = Files.writeString(folder.resolve("plain.yaml"), "");

        String said =
                Ran.succeeding("localize", "--site", plain, log, "--out", "-").err();

        assertThat(said).contains("gave only", "time_s={scale: 1000}");
        Path start = Files.writeString(folder.resolve("start.csv"), "fix_x_m,fix_y_m,fix_yaw_rad\n0,0,0\n");
        assertThat(Ran.succeeding("inspect", log, start).out()).containsOnlyOnce("Warning");
        Stream<String> cure = words(said.replaceFirst("(?s).*?Cure: ([^\\n]*).*", "$1"));
        assertThat(Ran.succeeding(Stream.concat(Stream.of("inspect", log, start), cure)
                                .toArray())
                        .out())
                .contains("None of the usual mistakes");
    }

    @Test
    void initTakesMountingsFromStaticTransformsAndKeepsAnEarlierFile() throws IOException {
        Path site = Files.writeString(folder.resolve("site.yaml"), "# mine");
        Ran.succeeding("init", "../connectors/src/test/resources/ros/zstd.mcap", "--out", site);
        assertThat(site)
                .content()
                .contains("position_m: [0, -0.25, 0.5]", "roll_pitch_yaw_deg: [90, 0, -90]", "position_m: [-0.5, 0, 1]")
                .doesNotContain("goal_pose\"");
        assertThat(folder.resolve("site.yaml.old")).hasContent("# mine");
    }

    @Test
    void aGzippedLogOnStandardInputIsConvertedAsItsFileIs() throws Exception {
        Path out = folder.resolve("piped.csv");
        Process process = Ran.process("256m", "convert", "-", "--out", out).start();
        try (OutputStream in = new GZIPOutputStream(process.getOutputStream())) {
            Files.copy(SmallSite.LOG, in);
        }
        assertThat(process.waitFor()).isZero();
        assertThat(out)
                .hasContent(
                        Ran.succeeding("convert", SmallSite.LOG, "--out", "-").out());
    }

    @Test
    void neitherTheSiteFileNorAMapIsOverwritten() throws IOException {
        Path markers = Files.writeString(folder.resolve("markers.csv"), "marker_id,x_m,y_m\n1,0,0\n");
        Path site = Files.writeString(folder.resolve("site.csv"), "markers: {map: markers.csv}");
        for (Path input : List.of(site, markers)) {
            assertThat(Ran.command("localize", "--site", site, SmallSite.LOG, "--out", input)
                            .err())
                    .contains("is also an input");
        }
    }
}
