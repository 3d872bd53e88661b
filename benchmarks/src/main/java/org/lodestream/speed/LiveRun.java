package org.lodestream.speed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.lodestream.avro.AvroPoses;
import org.lodestream.avro.WireSchema;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicReader;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Cells;
import org.lodestream.site.Site;

/**
 * Sends a crowd in real time, one row a record, and times each pose from the instant at which its own reading was due to be sent. So a sender that is held up counts against the job.
 */
final class LiveRun {
    private static final long STEP_NS = 1_000_000_000 / Crowd.ROWS_PER_S;

    /** Reading every pose would take the cores from the job. */
    private static final int TIMED_ONE_IN = 7;

    private static final int PATIENCE_S = 60;

    private final Site site;
    private final Cluster kafka;
    private final long startNs = System.nanoTime() + 1_000_000_000L;

    LiveRun(Site site, Cluster kafka) {
        this.site = site;
        this.kafka = kafka;
    }

    /** Returns once all is sent. The robots' rows are spread evenly over each step. */
    void send(Crowd crowd, int afterS) {
        try (TopicWriter writer = new TopicWriter(kafka, site.topics().readings())) {
            for (int step = 0; step < crowd.steps(); step++) {
                for (int robot = 0; robot < crowd.robots(); robot++) {
                    long dueNs = dueNs(crowd, robot, step + afterS * Crowd.ROWS_PER_S);
                    while (System.nanoTime() < dueNs) {
                        LockSupport.parkNanos(1_000_000);
                    }
                    crowd.send(writer, robot, step, 1);
                }
            }
            writer.flush();
        }
    }

    /** The time at which a row was due, counted from the first, and how much later a reader had its output. */
    record Delay(double sentS, double ms) {}

    /** Sends the crowd, and times some of the outputs. Those of the limit are counts, and the others poses. */
    List<Delay> delays(Crowd crowd, boolean limit) {
        long firstUs = crowd.drives().get(0).rows().get(0).timeUs();
        long stepUs = STEP_NS / 1000;
        long each =
                limit ? crowd.steps() : crowd.steps() * stepUs / site.output().periodUs();
        List<Delay> delays = new ArrayList<>();
        AtomicLong heard = new AtomicLong();
        byte[] prefix = crowd.prefix().getBytes(UTF_8);
        try (TopicReader reader = new TopicReader(kafka, site.topics().poses())) {
            CompletableFuture<Void> sent =
                    CompletableFuture.runAsync(() -> send(crowd, 0), task -> new Thread(task).start());
            while (heard.get() < each * crowd.robots() && !sent.isCompletedExceptionally()) {
                reader.poll(raw -> {
                    boolean ours = Arrays.mismatch(prefix, requireNonNull(raw.key())) == prefix.length;
                    if (ours && heard.incrementAndGet() % TIMED_ONE_IN == 0) {
                        int robot = Integer.parseInt(new String(raw.key(), UTF_8).substring(prefix.length));
                        byte[] output = requireNonNull(raw.value());
                        long step = limit
                                ? LimitJob.indexOf(output)
                                : (AvroPoses.decode(output).timeUs() - firstUs) / stepUs;
                        delays.add(new Delay(
                                (double) step / Crowd.ROWS_PER_S,
                                (System.nanoTime() - dueNs(crowd, robot, step)) / 1e6));
                    }
                });
            }
            sent.join();
        }
        return delays;
    }

    /** Sorted, of the rows that were sent within the span. */
    static double[] between(double fromS, double toS, List<Delay> delays) {
        return delays.stream()
                .filter(delay -> delay.sentS >= fromS && delay.sentS < toS)
                .mapToDouble(Delay::ms)
                .sorted()
                .toArray();
    }

    /** Sends a crowd with no start poses. Returns, sorted, how long after its row was due each robot was first heard to be tracking. */
    double[] findingDelaysMs(Crowd crowd, int afterS) {
        long firstUs = crowd.drives().get(0).rows().get(0).timeUs();
        Map<String, Double> delaysMs = new HashMap<>();
        try (TopicReader reader = new TopicReader(kafka, site.topics().events())) {
            CompletableFuture<Void> sent =
                    CompletableFuture.runAsync(() -> send(crowd, afterS), task -> new Thread(task).start());
            long endNs = dueNs(crowd, 0, crowd.steps() + (long) (afterS + PATIENCE_S) * Crowd.ROWS_PER_S);
            while (delaysMs.size() < crowd.robots() && System.nanoTime() < endNs) {
                reader.poll(raw -> {
                    Cells event = RecordCodec.decode(requireNonNull(raw.value()), WireSchema.EVENT);
                    String id = event.robotId(null);
                    if (id.startsWith(crowd.prefix())
                            && String.valueOf(event.text("detail")).endsWith("to tracking")) {
                        long step = (event.timeUs() - firstUs) * 1000 / STEP_NS + (long) afterS * Crowd.ROWS_PER_S;
                        delaysMs.putIfAbsent(
                                id,
                                (System.nanoTime()
                                                - dueNs(
                                                        crowd,
                                                        Integer.parseInt(id.substring(
                                                                crowd.prefix().length())),
                                                        step))
                                        / 1e6);
                    }
                });
            }
            sent.join();
        }
        return delaysMs.values().stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray();
    }

    private long dueNs(Crowd crowd, int robot, long step) {
        return startNs + step * STEP_NS + STEP_NS * robot / crowd.robots();
    }
}
