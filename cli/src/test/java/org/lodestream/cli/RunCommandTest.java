package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.flat.FlatJson;
import org.lodestream.records.Pose;

@Timeout(240)
class RunCommandTest {
    private static final Path README = Path.of(System.getProperty("lodestream.root"), "README.md");

    @TempDir
    private Path folder;

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRunThatIsStoppedOrKilledResumesWithNoPoseLostOrRepeated(boolean killed) throws Exception {
        List<String> lines = Files.readAllLines(SmallSite.LOG);
        List<Path> parts = new ArrayList<>();
        for (int[] span : new int[][] {{1, 1 + 4 * 401}, {1 + 4 * 401, 1 + 4 * 601}, {1 + 4 * 601, lines.size()}}) {
            parts.add(Files.write(
                    folder.resolve(span[0] + ".csv"),
                    Stream.concat(Stream.of(lines.get(0)), lines.subList(span[0], span[1]).stream())
                            .toList()));
        }
        Map<String, List<Pose>> expected = new HashMap<>(SmallSite.localized(folder, SmallSite.START, SmallSite.LOG));
        // A live job still holds each robot's last 200 ms.
        expected.replaceAll((robot, poses) -> poses.subList(0, poses.size() - 3));
        String delivery =
                "--set=job={checkpoint_interval_s: 2, delivery: " + (killed ? "exactly_once}" : "at_least_once}");

        try (RunProcess run = new RunProcess(folder, delivery)) {
            assertThat(run.said()).contains("Made topic lodestream.readings: 4 partitions, kept 90 days");
            Ran.succeeding("send", "--bootstrap", run.kafka().bootstrap(), SmallSite.START, parts.get(0));
            run.poses(4 * 198);
            Ran.succeeding("send", "--bootstrap", run.kafka().bootstrap(), parts.get(1));
            // Closing it is kill -9.
            if (!killed) {
                assertThat(run.stop()).as(run.said()).isZero();
            }
        }
        try (RunProcess run = new RunProcess(folder, delivery, "--set=job.parallelism=2")) {
            assertThat(run.said()).contains("Resuming from");
            assertThat(Ran.command("run", "--site", SmallSite.SITE, "--port", 0, "--data-dir", folder.resolve("data"))
                            .err())
                    .contains("another \"lodestream run\" is using");
            Ran.succeeding("send", "--bootstrap", run.kafka().bootstrap(), "--format", "json", parts.get(2));
            assertThat(SmallSite.byRobot(run.poses(4 * 398))).isEqualTo(expected);
        }
    }

    @Tag("slow")
    @Test
    void prometheusSeesReadingsOutcomesStatusesAndLag() throws Exception {
        int port = FlinkCluster.freePort();
        try (RunProcess run = new RunProcess(folder, "--metrics-port=" + port, "--set=job.silent_after_s=2")) {
            Ran.succeeding("send", "--bootstrap", run.kafka().bootstrap(), SmallSite.START, SmallSite.LOG);
            String page = "";
            while (!Pattern.compile("status_robots\\{.*status=\"silent\".*} 4.0")
                    .matcher(page)
                    .find()) {
                Thread.sleep(500);
                try (InputStream in = java.net
                        .URI
                        .create("http://127.0.0.1:" + port + "/metrics")
                        .toURL()
                        .openStream()) {
                    page = new String(in.readAllBytes(), UTF_8);
                }
            }
            assertThat(page)
                    .containsPattern("operator_readings\\{.*} 3208.0")
                    .containsPattern("operator_source_outcome_measurements\\{(?=.*\"drive\").*\"fused\".*} [1-9]")
                    .containsPattern("operator_status_robots\\{.*\"tracking\".*} 0.0")
                    .contains("operator_pendingRecords");
        }
    }

    @Test
    @Tag("slow")
    void aRealPrometheusFindsEveryMetricOfTheAlertsAndTheConsoleShowsTheJobsHealth() throws Exception {
        Tools.need("prometheus");
        int metricsPort = FlinkCluster.freePort();
        String web = "127.0.0.1:" + FlinkCluster.freePort();
        Path rules = README.resolveSibling("docker/alerts.yaml");
        Path config = Files.writeString(
                folder.resolve("prometheus.yaml"),
                "{global: {scrape_interval: 1s, evaluation_interval: 1s}, rule_files: ['%s'], scrape_configs: [{job_name: flink, static_configs: [{targets: ['127.0.0.1:%d']}]}]}"
                        .formatted(rules, metricsPort));
        Process prometheus = new ProcessBuilder(
                        "prometheus",
                        "--config.file=" + config,
                        "--storage.tsdb.path=" + folder.resolve("series"),
                        "--web.listen-address=" + web)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("prometheus.txt").toFile())
                .start();
        try (RunProcess run =
                new RunProcess(folder, "--metrics-port=" + metricsPort, "--set=job.checkpoint_interval_s=1")) {
            Ran.succeeding(
                    "send",
                    "--bootstrap",
                    run.kafka().bootstrap(),
                    "--robot",
                    "stranger",
                    Files.writeString(folder.resolve("odd.csv"), "time_s,speed_mps\n1,1\n"));
            for (String metric : Pattern.compile("flink_\\w+")
                    .matcher(Files.readString(rules))
                    .results()
                    .map(found -> found.group())
                    .distinct()
                    .toList()) {
                Bench.await(() -> Tools.run("promtool", "query", "instant", "http://" + web, metric)
                        .contains("=>"));
            }
            Bench.await(() -> Tools.run(
                            "promtool",
                            "query",
                            "instant",
                            "http://" + web,
                            "sum(flink_taskmanager_job_task_operator_refusedRows)")
                    .contains("=> 1 "));
            Bench.await(() -> !Tools.run("promtool", "query", "instant", "http://" + web, "ALERTS")
                    .contains("LodestreamDown"));

            Bench.await(() -> run.said().contains("Lag: "));
            run.stop();
            assertThat(run.said())
                    .containsPattern(
                            "Lag: \\d+ records. Last checkpoint: \\d+ s ago. Restarts: 0. Rows refused in the last hour: \\d");
            Bench.await(() -> Tools.run("promtool", "query", "instant", "http://" + web, "ALERTS")
                    .contains("LodestreamDown"));
        } finally {
            prometheus.destroyForcibly().onExit().join();
        }
    }

    @Tag("slow")
    @Test
    void kcatSendsReadingsAndReadsPosesAsTheReadmeShows() throws Exception {
        Tools.need("kcat");
        List<String> scripts = Pattern.compile("```sh\n(kcat.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(README))
                .results()
                .map(found -> found.group(1))
                .toList();
        assertThat(scripts).hasSize(2).allMatch(script -> script.contains("127.0.0.1:9092"));

        try (RunProcess run = new RunProcess(folder, "--set=output.format=json")) {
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
