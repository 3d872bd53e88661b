package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.flat.FlatJson;
import org.lodestream.records.Pose;

@Timeout(240)
class RunCommandTest {
    private static final Path README = Path.of(System.getProperty("lodestream.root"), "README.md");

    @TempDir
    private Path folder;

    @Test
    void aStoppedRunResumesWithNoPoseLostOrRepeated() throws Exception {
        List<String> lines = Files.readAllLines(SmallSite.LOG);
        int cut = 1 + 4 * 401;
        Path first = Files.write(folder.resolve("first.csv"), lines.subList(0, cut));
        Path second = Files.write(
                folder.resolve("second.csv"),
                Stream.concat(Stream.of(lines.get(0)), lines.stream().skip(cut)).toList());
        Map<String, List<Pose>> expected = new HashMap<>(SmallSite.localized(folder, SmallSite.START, SmallSite.LOG));
        // A live job still holds each robot's last 200 ms.
        expected.replaceAll((robot, poses) -> poses.subList(0, poses.size() - 3));

        try (RunProcess run = new RunProcess(folder)) {
            assertThat(run.said()).contains("Made topic lodestream.readings: 4 partitions, kept 90 days");
            Ran.succeeding("send", "--bootstrap", run.kafka().bootstrap(), SmallSite.START, first);
            run.poses(4 * 198);
            assertThat(run.stop()).as(run.said()).isZero();
        }
        try (RunProcess run = new RunProcess(folder, "job.parallelism=2")) {
            assertThat(run.said()).contains("Resuming from");
            assertThat(Ran.command("run", "--site", SmallSite.SITE, "--port", 0, "--data-dir", folder.resolve("data"))
                            .err())
                    .contains("another \"lodestream run\" is using");
            Ran.succeeding("send", "--bootstrap", run.kafka().bootstrap(), "--format", "json", second);
            assertThat(SmallSite.byRobot(run.poses(4 * 398))).isEqualTo(expected);
        }
    }

    @Test
    void kcatSendsReadingsAndReadsPosesAsTheReadmeShows() throws Exception {
        Assumptions.assumeTrue(
                Boolean.getBoolean("lodestream.noSkips")
                        || !shell("command -v kcat").isEmpty(),
                "skipped: kcat is not installed");
        List<String> scripts = Pattern.compile("```sh\n(kcat.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(README))
                .results()
                .map(found -> found.group(1))
                .toList();
        assertThat(scripts).hasSize(2).allMatch(script -> script.contains("127.0.0.1:9092"));

        try (RunProcess run = new RunProcess(folder, "output.format=json")) {
            assertThat(shell(
                            scripts.get(0).replace("127.0.0.1:9092", run.kafka().bootstrap())))
                    .isEmpty();
            run.poses(3);
            String read =
                    shell(scripts.get(1).replace("127.0.0.1:9092", run.kafka().bootstrap()));
            assertThat(FlatJson.parse(read.getBytes(UTF_8), 10))
                    .map(pose -> pose.number("x_m"))
                    .containsExactly(12.0, 12.5, 13.0);
        }
    }

    private static String shell(String script) throws IOException {
        return new String(
                new ProcessBuilder("sh", "-c", script)
                        .redirectErrorStream(true)
                        .start()
                        .getInputStream()
                        .readAllBytes(),
                UTF_8);
    }
}
