package org.lodestream.speed;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.records.Batch;
import org.lodestream.records.Origin;
import org.lodestream.simulator.Drive;
import org.lodestream.site.Site;
import org.lodestream.stage.Match;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.pipeline.Stages;
import org.lodestream.stage.window.WindowState;

/** Times what it costs to find a robot with no pose, on floors of three sizes. */
final class RelocalizationCost {
    private static final int ROBOTS = 100;
    private static final int SECONDS = 40;

    private RelocalizationCost() {}

    static void print(Path scratch) throws Exception {
        Markdown.header("Floor", "Found", "Falsely", "Median travel", "Time for each robot", "Building the index");
        for (MappedWarehouse floor : List.of(
                MappedWarehouse.small(scratch), MappedWarehouse.medium(scratch), MappedWarehouse.large(scratch))) {
            Site site = floor.site();
            Stages stages = Stages.of(site);
            Robot robot = new Robot("amr", site.profiles().get(0), pose -> {});
            List<Drive> fleet = floor.simulation().fleet(ROBOTS, SECONDS);
            long fromNs = System.nanoTime();
            find(stages, robot, fleet.get(0));
            double indexS = (System.nanoTime() - fromNs) / 1e9;
            // This warms the JIT compiler.
            fleet.forEach(drive -> find(stages, robot, drive));
            fromNs = System.nanoTime();
            List<Found> found = fleet.stream()
                    .map(drive -> find(stages, robot, drive))
                    .filter(Objects::nonNull)
                    .sorted(Comparator.comparingDouble(Found::travelM))
                    .toList();
            Markdown.row(
                    "%s | %d of %d | %d | %.1f m | %.0f ms | %.1f s",
                    floor.name(),
                    found.size(),
                    ROBOTS,
                    found.stream().filter(each -> each.errorM > 2).count(),
                    found.get(found.size() / 2).travelM,
                    (System.nanoTime() - fromNs) / 1e6 / ROBOTS,
                    indexS);
        }
    }

    private record Found(double travelM, double errorM) {}

    private static @Nullable Found find(Stages stages, Robot robot, Drive drive) {
        List<Tick> ticks = stages.reckon(robot, List.of(new Batch(robot.id(), drive.rows(), Origin.line("", 0))));
        WindowState state = stages.window().newState();
        double travelM = 0;
        for (int i = 0; i < ticks.size(); i++) {
            stages.window().step(state, ticks.get(i), robot);
            travelM += ticks.get(i).increment().distanceM();
            Match match = ticks.get(i).match();
            if (match != null) {
                return new Found(
                        travelM,
                        Math.hypot(
                                match.xM - drive.truth().get(i).xM(),
                                match.yM - drive.truth().get(i).yM()));
            }
        }
        return null;
    }
}
