package org.lodestream.speed;

import static java.util.Objects.requireNonNull;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.lodestream.avro.AvroPoses;
import org.lodestream.avro.AvroReadings;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.records.Batch;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.Origin;
import org.lodestream.records.Pose;
import org.lodestream.site.Site;
import org.lodestream.stage.Rewindable;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.odometry.DeadReckoningState;
import org.lodestream.stage.order.OrderState;
import org.lodestream.stage.pipeline.Stages;
import org.lodestream.stage.predictor.PoseState;
import org.lodestream.stage.window.WindowState;

/** What each part of the job costs for a row, on one thread with no Flink or Kafka. A hundred robots pass each part in turn. */
final class RowCosts {
    private static final int ROBOTS = 5000;
    private static final int SECONDS = 30;
    private static final int AT_ONCE = 100;
    private static final com.sun.management.ThreadMXBean THREADS =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

    private static final class Slot {
        final OrderState order = new OrderState();
        final Rewindable<DeadReckoningState> reckoning = new Rewindable<>(new DeadReckoningState());
        final Rewindable<WindowState> window = new Rewindable<>(new WindowState());
        final PoseState state = new PoseState();
        final Robot robot;

        Slot(Robot robot) {
            this.robot = robot;
        }
    }

    private final Map<String, long[]> costs = new LinkedHashMap<>();

    private RowCosts(Site site, Crowd crowd, int rowsPerVisit) {
        Stages stages = Stages.of(site);
        List<Pose> poses = new ArrayList<>(AT_ONCE * rowsPerVisit);
        List<Slot> slots = crowd.ids().stream()
                .map(id -> new Slot(new Robot(id, site.profiles().get(0), poses::add)))
                .toList();
        byte[][] records = new byte[AT_ONCE][];
        Batch[] batches = new Batch[AT_ONCE];
        Ticks[] ticks = new Ticks[AT_ONCE];
        for (int step = 0; step < crowd.steps(); step += rowsPerVisit) {
            for (int first = 0; first < ROBOTS; first += AT_ONCE) {
                List<Slot> some = slots.subList(first, first + AT_ONCE);
                for (int i = 0; i < AT_ONCE; i++) {
                    records[i] = AvroReadings.encode(some.get(i).robot.id(), crowd.rows(first + i, step, rowsPerVisit));
                }
                measure(
                        "Decoding",
                        AT_ONCE,
                        i -> batches[i] = new Batch(
                                some.get(i).robot.id(),
                                requireNonNull(AvroReadings.decodeSound(records[i], RecordCodec.MAX_ROWS)),
                                new Origin("", 0, 0, records[i])));
                measure(
                        "Ordering",
                        AT_ONCE,
                        i -> ticks[i] = stages.ordering().accept(some.get(i).order, batches[i], some.get(i).robot));
                measure(
                        "Dead reckoning and screening",
                        AT_ONCE,
                        i -> some.get(i).reckoning.run(stages.deadReckoning(), ticks[i].list(), some.get(i).robot));
                measure(
                        "The magnetic window",
                        AT_ONCE,
                        i -> some.get(i).window.run(stages.window(), ticks[i].list(), some.get(i).robot));
                measure(
                        "Fusion and the predictor",
                        AT_ONCE,
                        i -> stages.predictor().run(some.get(i).state, ticks[i], some.get(i).robot));
                measure(
                        "Encoding poses",
                        poses.size(),
                        i -> records[0] = AvroPoses.encode(poses.get(i), FormatVersion.CURRENT));
                poses.clear();
            }
        }
    }

    static void print(Path scratch) throws Exception {
        MappedWarehouse floor = MappedWarehouse.small(scratch);
        Site site = floor.site("version=3");
        Crowd crowd = Crowd.of("a", floor, ROBOTS, SECONDS, true);
        // The first run warms the JIT compiler.
        List<RowCosts> runs = Stream.of(4, 1, Crowd.ROWS_PER_S)
                .map(rows -> new RowCosts(site, crowd, rows))
                .toList();
        Markdown.header("Part", "One row a visit", "Allocated", "Twenty rows a visit", "Allocated");
        double rows = crowd.rows();
        runs.get(1).costs.forEach((part, single) -> {
            long[] batched = requireNonNull(runs.get(2).costs.get(part));
            Markdown.row(
                    "%s | %.2f µs | %,.0f B | %.2f µs | %,.0f B",
                    part, single[0] / rows / 1e3, single[1] / rows, batched[0] / rows / 1e3, batched[1] / rows);
        });
    }

    private void measure(String part, int count, IntConsumer work) {
        long bytes = THREADS.getCurrentThreadAllocatedBytes();
        long fromNs = THREADS.getCurrentThreadCpuTime();
        for (int i = 0; i < count; i++) {
            work.accept(i);
        }
        long spentNs = THREADS.getCurrentThreadCpuTime() - fromNs;
        bytes = THREADS.getCurrentThreadAllocatedBytes() - bytes;
        long[] cost = costs.computeIfAbsent(part, key -> new long[2]);
        cost[0] += spentNs;
        cost[1] += bytes;
    }
}
