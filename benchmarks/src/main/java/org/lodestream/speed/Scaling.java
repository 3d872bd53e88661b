package org.lodestream.speed;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.lodestream.api.Localizer;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.magneticmap.MapFile;
import org.lodestream.records.Batch;
import org.lodestream.records.Origin;
import org.lodestream.records.Row;
import org.lodestream.simulator.Drive;
import org.lodestream.site.Site;
import org.lodestream.stage.Rewindable;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.odometry.DeadReckoningState;
import org.lodestream.stage.order.OrderState;
import org.lodestream.stage.pipeline.Stages;
import org.lodestream.stage.predictor.PoseState;
import org.lodestream.stage.window.WindowState;
import org.lodestream.state.Codec;
import org.lodestream.state.Stored;

/** How the stages' cost and state grow, on one thread and with no broker. */
final class Scaling {
    private static final int ROUNDS = 3;

    private Scaling() {}

    static void print(Path scratch) throws Exception {
        MappedWarehouse medium = MappedWarehouse.medium(scratch);
        MappedWarehouse large = MappedWarehouse.large(scratch);
        Crowd base = Crowd.of("a", medium, 500, 60, true);
        double baseS = trackingS(medium, base);
        Markdown.header("Tracking", "Time", "Times the first");
        Markdown.row("500 robots for 60 s on %s | %.2f s | 1", medium.name(), baseS);
        double robotsS = trackingS(medium, Crowd.of("a", medium, 5000, 60, true));
        Markdown.row("Ten times the robots | %.2f s | %.1f", robotsS, robotsS / baseS);
        double longerS = trackingS(medium, Crowd.of("a", medium, 500, 600, true));
        Markdown.row("Ten times the run | %.2f s | %.1f", longerS, longerS / baseS);
        double largerS = trackingS(large, Crowd.of("a", large, 500, 60, true));
        Markdown.row("Ten times the map | %.2f s | %.1f", largerS, largerS / baseS);

        Markdown.header(
                "Floor",
                "map build in a heap of " + MappedWarehouse.BUILD_HEAP,
                "Surveyed",
                "Map and its search index in memory");
        for (MappedWarehouse floor : List.of(medium, large)) {
            double seconds = floor.build();
            MagneticMap map = MapFile.read(floor.mapFile());
            // The first search builds the index.
            Crowd unplaced = Crowd.of("a", floor, 1, 40, false);
            Markdown.row(
                    "%s | %.0f s | %,.0f m² | %.0f MB",
                    floor.name(), seconds, map.surveyedAreaM2(), heapBytes(() -> track(floor.site(), unplaced)) / 1e6);
        }

        printState(medium);
    }

    static void printState(MappedWarehouse medium) throws IOException {
        Crowd crowd = Crowd.of("a", medium, 5000, 30, true);
        Markdown.header("State of a magnetic robot", "Stored, at its largest", "On the heap");
        for (String timing : List.of("current", "settled")) {
            Site site = medium.site("output.timing=" + timing);
            Markdown.row(
                    "With %s timing | %,d bytes | %,d bytes",
                    timing,
                    largestStateBytes(site, medium.simulation().fleet(8, 600)),
                    heapBytes(() -> track(site, crowd)) / crowd.robots());
        }
    }

    private static double trackingS(MappedWarehouse floor, Crowd crowd) {
        Site site = floor.site();
        // It keeps the map loaded.
        Stages held = Stages.of(site);
        double leastS = Double.POSITIVE_INFINITY;
        try {
            for (int round = 0; round < ROUNDS; round++) {
                long fromNs = System.nanoTime();
                track(site, crowd);
                leastS = Math.min(leastS, (System.nanoTime() - fromNs) / 1e9);
            }
        } finally {
            Reference.reachabilityFence(held);
        }
        return leastS;
    }

    private static Localizer track(Site site, Crowd crowd) {
        Localizer localizer = new Localizer(site, pose -> {});
        Origin origin = Origin.line("crowd", 0);
        for (int step = 0; step < crowd.steps(); step += Crowd.ROWS_PER_S) {
            for (int robot = 0; robot < crowd.robots(); robot++) {
                localizer.accept(new Batch(crowd.ids().get(robot), crowd.rows(robot, step, Crowd.ROWS_PER_S), origin));
            }
        }
        return localizer;
    }

    /** The four stages' state as a checkpoint holds it, after each second of the drives. Half have no start pose. */
    private static int largestStateBytes(Site site, List<Drive> drives) throws IOException {
        Stages stages = Stages.of(site);
        int largest = 0;
        for (int i = 0; i < drives.size(); i++) {
            Robot robot = new Robot(drives.get(i).robotId(), site.profiles().get(0), pose -> {});
            List<Row> rows = i % 2 == 0 ? drives.get(i).rows() : drives.get(i).rowsFromStart();
            OrderState order = new OrderState();
            Rewindable<DeadReckoningState> reckoning = new Rewindable<>(new DeadReckoningState());
            Rewindable<WindowState> window = new Rewindable<>(new WindowState());
            PoseState fusion = new PoseState();
            for (int from = 0; from + Crowd.ROWS_PER_S <= rows.size(); from += Crowd.ROWS_PER_S) {
                Batch batch = new Batch(robot.id(), rows.subList(from, from + Crowd.ROWS_PER_S), Origin.line("", from));
                Ticks ticks = stages.ordering().accept(order, batch, robot);
                reckoning.run(stages.deadReckoning(), ticks.list(), robot);
                window.run(stages.window(), ticks.list(), robot);
                stages.predictor().run(fusion, ticks, robot);
                largest = Math.max(largest, bytes(order) + bytes(reckoning) + bytes(window) + bytes(fusion));
            }
        }
        return largest;
    }

    private static <T extends Stored> int bytes(T state) {
        return Codec.of(() -> state).write(state).length;
    }

    private static long heapBytes(Supplier<Object> maker) {
        long before = usedBytes();
        Object made = maker.get();
        try {
            return usedBytes() - before;
        } finally {
            Reference.reachabilityFence(made);
        }
    }

    private static long usedBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
