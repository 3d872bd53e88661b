package org.lodestream.speed;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.embedded.Folders;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Text;
import org.lodestream.site.Site;

/** Times the Flink job. The broker, the job, and any sender and reader share this process and its cores. */
final class JobTables {
    private static final int ROBOTS = 5000;
    private static final int SECONDS = 30;
    private static final int ROUNDS = 3;
    private static final int TRACKED_ROBOTS = 20;
    private static final int COLD_S = 30;
    private static final int[] LIVE_ROBOTS = {1500, 3000, 6000};
    private static final int SETTLE_S = 15;

    private final MappedWarehouse floor;
    private final Cluster kafka;
    private final Path scratch;
    private int runs;
    private String backend = "heap";

    private JobTables(MappedWarehouse floor, Cluster kafka, Path scratch) {
        this.floor = floor;
        this.kafka = kafka;
        this.scratch = scratch;
    }

    static void printLoad(Path scratch) throws Exception {
        Path folder = Files.createTempDirectory(scratch, "job");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            JobTables tables = new JobTables(MappedWarehouse.small(scratch), broker.cluster(), folder);
            tables.printRates();
        }
        Folders.delete(folder);
    }

    static void printDelays(Path scratch) throws Exception {
        Path folder = Files.createTempDirectory(scratch, "job");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            JobTables tables = new JobTables(MappedWarehouse.small(scratch), broker.cluster(), folder);
            Markdown.header("Robots", "Median delay", "99th percentile", "Longest");
            // This warms the JIT compiler.
            tables.delaysMs(LIVE_ROBOTS[1]);
            tables.delaysMs(LIVE_ROBOTS[0]);
            for (int robots : LIVE_ROBOTS) {
                double[] delaysMs = tables.delaysMs(robots);
                Markdown.row(
                        "%,d | %,.0f ms | %,.0f ms | %,.0f ms",
                        robots, quantile(delaysMs, 0.5), quantile(delaysMs, 0.99), quantile(delaysMs, 1));
            }
        }
        Folders.delete(folder);
    }

    static void printColdStarts(Path scratch) throws Exception {
        Markdown.header(
                "Floor",
                "Robots with no pose",
                "Others' median delay",
                "Their 99th percentile",
                "Found",
                "Longest wait to hear it");
        for (MappedWarehouse floor : List.of(MappedWarehouse.small(scratch), MappedWarehouse.medium(scratch))) {
            Path folder = Files.createTempDirectory(scratch, "job");
            try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
                JobTables tables = new JobTables(floor, broker.cluster(), folder);
                for (int cold : new int[] {0, 200, 1000}) {
                    tables.printColdStart(cold);
                }
            }
            Folders.delete(folder);
        }
    }

    private void printRates() throws Exception {
        Crowd crowd = Crowd.of("a", floor, ROBOTS, SECONDS, true);
        fill("single", crowd, 1);

        fill("batched", crowd, Crowd.ROWS_PER_S);
        // The jobs take turns, so that a slow spell of the machine falls on all. Round 0 warms the JIT compiler.
        double[][] rates = new double[4][ROUNDS + 1];
        for (int round = 0; round <= ROUNDS; round++) {
            rates[0][round] = crowd.rows() / seconds("single", true);
            rates[1][round] = crowd.rows() / seconds("single", false);
            rates[2][round] = crowd.rows() / seconds("batched", false);
            backend = "rocksdb";
            rates[3][round] = crowd.rows() / seconds("single", false);
            backend = "heap";
        }
        Markdown.header("Job", "Rows a second", "Least and most", "Of the limit");
        List<String> names = List.of(
                "The limit",
                "Lodestream, one row a record",
                "Lodestream, batches of a second",
                "Lodestream on RocksDB, one row a record");
        for (int job = 0; job < names.size(); job++) {
            Arrays.sort(rates[job], 1, ROUNDS + 1);
            double median = rates[job][1 + ROUNDS / 2];
            Markdown.row(
                    "%s | %,.0f | %,.0f to %,.0f | %.2f",
                    names.get(job), median, rates[job][1], rates[job][ROUNDS], median / rates[0][1 + ROUNDS / 2]);
        }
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

    private void printColdStart(int robots) throws Exception {
        Crowd others = Crowd.of("a", floor, TRACKED_ROBOTS, SETTLE_S + COLD_S, true);
        Site site = site("live" + runs);
        try (EmbeddedJob job = startLive(site)) {
            job.awaitRunning();
            Crowd cold = Crowd.of("b", floor, Math.max(1, robots), COLD_S, false);
            LiveRun run = new LiveRun(site, kafka);
            CompletableFuture<double[]> found = CompletableFuture.supplyAsync(
                    () -> robots == 0 ? new double[0] : run.findingDelaysMs(cold, SETTLE_S),
                    task -> new Thread(task).start());
            double[] delaysMs = run.delaysMs(others, SETTLE_S);
            double[] foundMs = found.join();
            Markdown.row(
                    "%s | %,d | %,.0f ms | %,.0f ms | %,d | %s",
                    floor.name(),
                    robots,
                    quantile(delaysMs, 0.5),
                    quantile(delaysMs, 0.99),
                    foundMs.length,
                    foundMs.length == 0 ? "" : Text.format("%.1f s", quantile(foundMs, 1) / 1000));
        }
    }

    private EmbeddedJob startLive(Site site) throws Exception {
        return EmbeddedJob.start(site, kafka, scratch.resolve("run" + runs), KafkaJob.Until.STOPPED, note -> {});
    }

    /** Each has a poses topic of its own. */
    private Site site(String readings) {
        return floor.site(
                "job.parallelism=2",
                "topics.readings=" + readings,
                "topics.poses=poses" + ++runs,
                "topics.events=events" + runs,
                "job.state_backend=" + backend);
    }

    static double quantile(double[] sorted, double share) {
        return sorted[(int) Math.ceil(share * sorted.length) - 1];
    }
}
