package org.lodestream.speed;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.runtime.checkpoint.CheckpointStatsSnapshot;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.embedded.Folders;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.site.Site;

/** Times the Flink job. The broker, the job, and any sender and reader share this process and its cores. */
final class JobTables {
    private static final int ROBOTS = 5000;
    private static final int SECONDS = 60;
    private static final int ROUNDS = 3;
    private static final int COLD_ROBOTS = 500;
    private static final int SETTLE_S = 15;

    private final Floor floor;
    private final Cluster kafka;
    private final Path scratch;
    private int runs;

    private JobTables(Floor floor, Cluster kafka, Path scratch) {
        this.floor = floor;
        this.kafka = kafka;
        this.scratch = scratch;
    }

    static void printLoad(Path scratch) throws Exception {
        Path folder = Files.createTempDirectory(scratch, "job");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            JobTables tables = new JobTables(Floor.small(scratch), broker.cluster(), folder);
            double fullRobots = tables.printRates() / Crowd.ROWS_PER_S;
            Markdown.header("Share of full load", "Robots", "Median delay", "99th percentile", "Longest");
            // Live sending takes paths that the JIT compiler has not yet seen.
            tables.delaysMs((int) fullRobots / 4);
            for (int part : new int[] {8, 4, 2}) {
                int robots = (int) fullRobots / part;
                double[] delaysMs = tables.delaysMs(robots);
                Markdown.row(
                        "1/%d | %,d | %,.0f ms | %,.0f ms | %,.0f ms",
                        part, robots, quantile(delaysMs, 0.5), quantile(delaysMs, 0.99), quantile(delaysMs, 1));
            }
        }
        Folders.delete(folder);
    }

    static void printColdStarts(Path scratch) throws Exception {
        Markdown.header(
                "Floor", "Others' median wait", "Their longest wait", "Checkpoints", "Failed", "Longest checkpoint");
        for (Floor floor : List.of(Floor.small(scratch), Floor.medium(scratch))) {
            Path folder = Files.createTempDirectory(scratch, "job");
            try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
                new JobTables(floor, broker.cluster(), folder).printColdStart();
            }
        }
    }

    /** Returns the rate with one row a record. */
    private double printRates() throws Exception {
        Crowd crowd = Crowd.of("a", floor, ROBOTS, SECONDS, true);
        fill("single", crowd, 1);
        fill("batched", crowd, Crowd.ROWS_PER_S);
        // The jobs take turns, so that a slow spell of the machine falls on all. Round 0 warms the JIT compiler.
        double[][] rates = new double[3][ROUNDS + 1];
        for (int round = 0; round <= ROUNDS; round++) {
            rates[0][round] = crowd.rows() / seconds("single", true);
            rates[1][round] = crowd.rows() / seconds("single", false);
            rates[2][round] = crowd.rows() / seconds("batched", false);
        }
        Markdown.header("Job", "Rows a second", "Least and most", "Of the limit", "Robots in real time");
        List<String> names = List.of("The limit", "Lodestream, one row a record", "Lodestream, batches of a second");
        for (int job = 0; job < 3; job++) {
            Arrays.sort(rates[job], 1, ROUNDS + 1);
            double median = rates[job][1 + ROUNDS / 2];
            Markdown.row(
                    "%s | %,.0f | %,.0f to %,.0f | %.2f | %,.0f",
                    names.get(job),
                    median,
                    rates[job][1],
                    rates[job][ROUNDS],
                    median / rates[0][1 + ROUNDS / 2],
                    median / Crowd.ROWS_PER_S);
        }
        return rates[1][1 + ROUNDS / 2];
    }

    private void fill(String topic, Crowd crowd, int rowsPerRecord) throws Exception {
        KafkaJob.ensureTopics(site(topic).topics(), kafka, note -> {});
        try (TopicWriter writer = new TopicWriter(kafka, topic)) {
            crowd.sendAll(writer, rowsPerRecord);
        }
    }

    private double seconds(String topic, boolean limit) throws Exception {
        Site site = site(topic);
        try (EmbeddedJob job = EmbeddedJob.start(
                site, kafka, scratch.resolve("run" + runs), null, note -> {}, (flink, checked, written) -> {
                    if (limit) {
                        LimitJob.addTo(flink, site, kafka);
                    } else {
                        KafkaJob.addTo(flink, site, kafka, KafkaJob.Until.PRESENT_END, written);
                    }
                })) {
            job.awaitRunning();
            long fromNs = System.nanoTime();
            job.awaitEnd();
            return (System.nanoTime() - fromNs) / 1e9;
        }
    }

    private double[] delaysMs(int robots) throws Exception {
        Crowd crowd = Crowd.of("a", floor, robots, SETTLE_S + 30, true);
        Site site = site("live" + runs);
        try (EmbeddedJob job = startLive(site)) {
            job.awaitRunning();
            return new LiveRun(site, kafka).delaysMs(crowd, SETTLE_S);
        }
    }

    private void printColdStart() throws Exception {
        Crowd others = Crowd.of("a", floor, COLD_ROBOTS, SETTLE_S + 25, true);
        Crowd cold = Crowd.of("b", floor, COLD_ROBOTS, 25, false);
        Site site = site("live");
        try (EmbeddedJob job = startLive(site)) {
            job.awaitRunning();
            // Flink also counts as failed a checkpoint that falls due before the tasks run, and so before any robot.
            long failedBeforeRunning = job.checkpoints().getCounts().getNumberOfFailedCheckpoints();
            LiveRun run = new LiveRun(site, kafka);
            CompletableFuture<Void> sent = CompletableFuture.runAsync(() -> run.send(cold, SETTLE_S));
            double[] delaysMs = run.delaysMs(others, SETTLE_S);
            sent.join();
            CheckpointStatsSnapshot checkpoints = job.checkpoints();
            Markdown.row(
                    "%s | %.2f s | %.1f s | %d | %d | %.1f s",
                    floor.name(),
                    quantile(delaysMs, 0.5) / 1000,
                    quantile(delaysMs, 1) / 1000,
                    checkpoints.getCounts().getNumberOfCompletedCheckpoints(),
                    checkpoints.getCounts().getNumberOfFailedCheckpoints() - failedBeforeRunning,
                    checkpoints.getSummaryStats().getEndToEndDurationStats().getMaximum() / 1000.0);
        }
    }

    private EmbeddedJob startLive(Site site) throws Exception {
        return EmbeddedJob.start(site, kafka, scratch.resolve("run" + runs), KafkaJob.Until.STOPPED, note -> {});
    }

    /** Each has a poses topic of its own. */
    private Site site(String readings) {
        return floor.site("job.parallelism=2", "topics.readings=" + readings, "topics.poses=poses" + ++runs);
    }

    private static double quantile(double[] sorted, double share) {
        return sorted[(int) Math.ceil(share * sorted.length) - 1];
    }
}
