package org.lodestream.speed;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lodestream.benchmarks.Child;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.files.FlatWriter;
import org.lodestream.records.Times;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Script;
import org.lodestream.simulator.Simulation;
import org.lodestream.simulator.Warehouse;

/** What a map from plain driving costs, for the whole command in a process of its own. */
final class Mapping {
    private static final List<String> COLUMNS =
            List.of("time_s", "pwm_left_pct", "pwm_right_pct", "gyro_z_radps", "mag_x_ut", "mag_y_ut", "mag_z_ut");

    private Mapping() {}

    static void print(Path scratch) throws Exception {
        Markdown.header("Simulated drive", "Driving", "map build in a heap of " + MappedWarehouse.BUILD_HEAP);
        row(scratch, "Every lane of 36 × 20 m", Simulation.warehouse(1).survey());
        row(
                scratch,
                "Every lane of 108 × 68 m, ten times the floor",
                new Simulation(1, new Warehouse(1, 18, 10)).survey());
        row(scratch, "Every lane of 48 × 44 m", new Simulation(1, new Warehouse(1, 12, 5)).survey());
        row(scratch, "Errands on 36 × 20 m", Simulation.warehouse(1).robot(1, Script.of(3600)));
    }

    private static void row(Path scratch, String name, Drive drive) throws IOException, InterruptedException {
        Path log = scratch.resolve("drive.csv");
        try (FlatWriter writer = new FlatWriter(log, COLUMNS, List.of(), Writer.nullWriter())) {
            drive.rows().forEach(writer::write);
            writer.commit();
        }
        Path site = Files.writeString(scratch.resolve("site.yaml"), Simulation.SITE_FILE);
        double minutes =
                Times.toSeconds(drive.rows().get(drive.rows().size() - 1).timeUs()
                                - drive.rows().get(0).timeUs())
                        / 60;
        Markdown.row(
                "%s | %.0f min | %.0f s",
                name,
                minutes,
                Child.seconds(
                        scratch,
                        MappedWarehouse.BUILD_HEAP,
                        "map",
                        "build",
                        "--site",
                        site,
                        log,
                        "--out",
                        scratch.resolve("driven.map")));
    }
}
