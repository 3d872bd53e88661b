package org.lodestream.speed;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.embedded.Folders;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Encoding;
import org.lodestream.site.Site;

/** Times the job as it works off a backlog, beside the least that a keyed job can do. The broker shares this process and its cores. */
final class BacklogTable {
    private static final int ROBOTS = 5000;
    private static final int SECONDS = 30;
    private static final int ROUNDS = 3;

    @SuppressWarnings("ArrayRecordComponent")
    record Job(String name, String topic, boolean limit, String... settings) {}

    static final List<Job> JOBS = List.of(
            new Job("The limit", "single", true),
            new Job("Lodestream, one row a record", "single", false),
            new Job("Lodestream, batches of a second", "batched", false),
            new Job("Lodestream on RocksDB, one row a record", "single", false, "job.state_backend=rocksdb"),
            new Job("Lodestream, one JSON row a record", "json", false),
            new Job("Lodestream with settled timing, one row a record", "single", false, "output.timing=settled"));

    record Timed(double seconds, ThreadCosts costs) {}

    private final MappedWarehouse floor;
    private final Cluster kafka;
    private final Path scratch;
    final long rows;
    private final Crowd crowd;
    private final Set<String> filled = new HashSet<>();
    private int runs;

    BacklogTable(MappedWarehouse floor, Cluster kafka, Path scratch) {
        this.floor = floor;
        this.kafka = kafka;
        this.scratch = scratch;
        crowd = Crowd.of("a", floor, ROBOTS, SECONDS, true);
        rows = crowd.rows();
    }

    static void print(Path scratch) throws Exception {
        Path folder = Files.createTempDirectory(scratch, "job");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            new BacklogTable(MappedWarehouse.small(scratch), broker.cluster(), folder).printRounds();
        }
        Folders.delete(folder);
    }

    private void printRounds() throws Exception {
        // The jobs take turns, so that a slow spell of the machine falls on all. Round 0 warms the JIT compiler.
        Timed[][] timed = new Timed[JOBS.size()][ROUNDS + 1];
        for (int round = 0; round <= ROUNDS; round++) {
            for (int job = 0; job < JOBS.size(); job++) {
                timed[job][round] = time(JOBS.get(job));
            }
        }
        int median = 1 + ROUNDS / 2;
        Markdown.header("Job", "Rows a second", "Least and most", "Of the limit");
        for (int job = 0; job < JOBS.size(); job++) {
            Arrays.sort(timed[job], 1, ROUNDS + 1, Comparator.comparingDouble(Timed::seconds));
            Markdown.row(
                    "%s | %,.0f | %,.0f to %,.0f | %.2f",
                    JOBS.get(job).name,
                    rows / timed[job][median].seconds,
                    rows / timed[job][ROUNDS].seconds,
                    rows / timed[job][1].seconds,
                    timed[0][median].seconds / timed[job][median].seconds);
        }
        ThreadCosts.printHeader("Microseconds of CPU for a row");
        for (int job = 0; job < JOBS.size(); job++) {
            timed[job][median].costs.print(
                    JOBS.get(job).name.replaceFirst("^Lodestream,? ", "").replace("The limit", "the limit"), rows);
        }
    }

    private void fill(String topic) throws Exception {
        KafkaJob.ensureTopics(floor.jobSite(topic, ++runs).topics(), kafka, note -> {});
        try (TopicWriter writer = new TopicWriter(kafka, topic)) {
            crowd.sendAll(
                    writer,
                    topic.equals("batched") ? Crowd.ROWS_PER_S : 1,
                    topic.equals("json") ? Encoding.JSON : Encoding.AVRO);
        }
    }

    Timed time(Job timed) throws Exception {
        if (filled.add(timed.topic)) {
            fill(timed.topic);
        }
        Site site = floor.jobSite(timed.topic, ++runs, timed.settings);
        try (EmbeddedJob job = EmbeddedJob.start(
                site, kafka, scratch.resolve("run" + runs), null, note -> {}, (flink, checked, written) -> {
                    if (timed.limit) {
                        LimitJob.addTo(flink, site, kafka, KafkaJob.Until.PRESENT_END);
                    } else {
                        KafkaJob.addTo(flink, site, kafka, KafkaJob.Until.PRESENT_END, written);
                    }
                })) {
            job.awaitRunning();
            long fromNs = System.nanoTime();
            try (ThreadCosts costs = new ThreadCosts()) {
                job.awaitEnd();
                return new Timed((System.nanoTime() - fromNs) / 1e9, costs);
            }
        }
    }
}
