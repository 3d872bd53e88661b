package org.lodestream.speed;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.lodestream.benchmarks.Child;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.embedded.Folders;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.records.Text;
import org.lodestream.site.Site;

/** Times the live job. The broker, the job, and any sender and reader share this process and its cores. */
final class JobTables {

    private static final int TRACKED_ROBOTS = 20;
    private static final int COLD_S = 30;
    private static final int[] LIVE_ROBOTS = {1500, 3000, 6000};
    private static final int SETTLE_S = 15;
    private static final int TIMED_S = 30;
    private static final int FRESH_ROBOTS = 2000;
    private static final int FRESH_S = 60;

    private final MappedWarehouse floor;
    private final Cluster kafka;
    private final Path scratch;
    private int runs;

    private JobTables(MappedWarehouse floor, Cluster kafka, Path scratch) {
        this.floor = floor;
        this.kafka = kafka;
        this.scratch = scratch;
    }

    static void printDelays(Path scratch) throws Exception {
        Path folder = Files.createTempDirectory(scratch, "job");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            JobTables tables = new JobTables(MappedWarehouse.small(scratch), broker.cluster(), folder);
            // This warms the JIT compiler.
            tables.measure(LIVE_ROBOTS[1], true);
            tables.measure(LIVE_ROBOTS[1], false);
            Map<String, Measured> all = new LinkedHashMap<>();
            Markdown.header(
                    "Robots",
                    "Median delay",
                    "99th percentile",
                    "Longest",
                    "The limit's median",
                    "Its 99th percentile");
            for (int robots : LIVE_ROBOTS) {
                Measured limit = tables.measure(robots, true);
                Measured ours = tables.measure(robots, false);
                all.put(Text.format("%,d robots, the limit", robots), limit);
                all.put(Text.format("%,d robots", robots), ours);
                Markdown.row(
                        "%,d | %,.0f ms | %,.0f ms | %,.0f ms | %,.0f ms | %,.0f ms",
                        robots,
                        quantile(ours.delaysMs, 0.5),
                        quantile(ours.delaysMs, 0.99),
                        quantile(ours.delaysMs, 1),
                        quantile(limit.delaysMs, 0.5),
                        quantile(limit.delaysMs, 0.99));
            }
            ThreadCosts.printHeader("Microseconds of CPU for a row");
            all.forEach((name, measured) -> measured.costs.print(name, measured.rows));
        }
        Folders.delete(folder);
    }

    /** The job starts in a JVM of its own at the moment when the fleet does. The broker and the sender have been warmed. */
    static void printFreshStart(Path scratch) throws Exception {
        Path folder = Files.createTempDirectory(scratch, "job");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            JobTables tables = new JobTables(MappedWarehouse.small(scratch), broker.cluster(), folder);
            tables.measure(FRESH_ROBOTS, true);
            Site site = tables.site();
            KafkaJob.ensureTopics(site.topics(), tables.kafka, note -> {});
            Crowd crowd = Crowd.of("a", tables.floor, FRESH_ROBOTS, FRESH_S, true);
            List<Object> command = new ArrayList<>(List.of(
                    "run",
                    "--site",
                    tables.floor.siteFile(),
                    "--bootstrap",
                    tables.kafka.bootstrap(),
                    "--data-dir",
                    folder.resolve("fresh")));
            MappedWarehouse.jobSettings(site.topics().readings(), tables.runs)
                    .forEach(setting -> command.addAll(List.of("--set", setting)));
            try (Child job = new Child(folder, ownOptions(), command.toArray())) {
                List<LiveRun.Delay> delays = new LiveRun(site, tables.kafka).delays(crowd, false);
                Markdown.header("Sent from second", "Median delay", "99th percentile");
                for (int fromS = 0; fromS < FRESH_S; fromS += 5) {
                    double[] delaysMs = LiveRun.between(fromS, fromS + 5, delays);
                    Markdown.row("%d | %,.0f ms | %,.0f ms", fromS, quantile(delaysMs, 0.5), quantile(delaysMs, 0.99));
                }
            }
        }
        Folders.delete(folder);
    }

    /** Those that the launcher has given this JVM, which are the ones that it gives to run. */
    private static List<String> ownOptions() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("-X"))
                .toList();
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

    @SuppressWarnings("ArrayRecordComponent")
    private record Measured(double[] delaysMs, ThreadCosts costs, long rows) {}

    private Measured measure(int robots, boolean limit) throws Exception {
        Crowd crowd = Crowd.of("a", floor, robots, SETTLE_S + TIMED_S, true);
        Site site = site();
        try (EmbeddedJob job = startLive(site, limit);
                ThreadCosts costs = new ThreadCosts()) {
            return new Measured(
                    LiveRun.between(SETTLE_S, Double.POSITIVE_INFINITY, new LiveRun(site, kafka).delays(crowd, limit)),
                    costs,
                    crowd.rows());
        }
    }

    private EmbeddedJob startLive(Site site, boolean limit) throws Exception {
        EmbeddedJob job = EmbeddedJob.start(
                site, kafka, scratch.resolve("run" + runs), null, note -> {}, (flink, checked, written) -> {
                    if (limit) {
                        LimitJob.addTo(flink, site, kafka, KafkaJob.Until.STOPPED);
                    } else {
                        KafkaJob.addTo(flink, site, checked, KafkaJob.Until.STOPPED, written);
                    }
                });
        job.awaitRunning();
        return job;
    }

    private Site site() {
        runs++;
        return floor.jobSite("live" + runs, runs);
    }

    private void printColdStart(int robots) throws Exception {
        Crowd others = Crowd.of("a", floor, TRACKED_ROBOTS, SETTLE_S + COLD_S, true);
        Site site = site();
        try (EmbeddedJob job = startLive(site, false)) {
            Crowd cold = Crowd.of("b", floor, Math.max(1, robots), COLD_S, false);
            LiveRun run = new LiveRun(site, kafka);
            CompletableFuture<double[]> found = CompletableFuture.supplyAsync(
                    () -> robots == 0 ? new double[0] : run.findingDelaysMs(cold, SETTLE_S),
                    task -> new Thread(task).start());
            double[] delaysMs = LiveRun.between(SETTLE_S, Double.POSITIVE_INFINITY, run.delays(others, false));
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

    static double quantile(double[] sorted, double share) {
        return sorted[(int) Math.ceil(share * sorted.length) - 1];
    }
}
