package org.lodestream.speed;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.lodestream.benchmarks.Child;
import org.lodestream.files.FlatWriter;
import org.lodestream.records.Flat;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Simulation;
import org.lodestream.simulator.Warehouse;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** A simulated warehouse, whose map {@code map build} has made from a survey. */
record MappedWarehouse(String name, Simulation simulation, Path folder) {
    /** With the JVM's own needs, this stays within 2 GB. */
    static final String BUILD_HEAP = "1500m";

    static MappedWarehouse small(Path scratch) throws Exception {
        return open("36 × 20 m", Simulation.warehouse(1), scratch.resolve("small"));
    }

    static MappedWarehouse medium(Path scratch) throws Exception {
        return open("60 × 68 m", new Simulation(1, new Warehouse(1, 18, 6)), scratch.resolve("medium"));
    }

    static MappedWarehouse large(Path scratch) throws Exception {
        return open("204 × 200 m", new Simulation(1, new Warehouse(1, 51, 18)), scratch.resolve("large"));
    }

    private static MappedWarehouse open(String name, Simulation simulation, Path folder) throws Exception {
        MappedWarehouse floor = new MappedWarehouse(name, simulation, Files.createDirectories(folder));
        Files.writeString(floor.siteFile(), simulation.siteFile());
        if (!Files.exists(floor.mapFile())) {
            floor.writeSurvey();
            floor.build();
        }
        return floor;
    }

    private void writeSurvey() throws IOException {
        Drive drive = simulation.survey();
        List<String> columns = List.of("time_s", "x_m", "y_m", "yaw_rad", "mag_x_ut", "mag_y_ut", "mag_z_ut");
        try (FlatWriter writer =
                new FlatWriter(folder.resolve("survey.csv"), columns, List.of(), Writer.nullWriter())) {
            for (Flat row : drive.surveyRows()) {
                writer.write(row);
            }
            writer.commit();
        }
    }

    /** Returns the seconds that it took. */
    double build() throws IOException, InterruptedException {
        return Child.seconds(
                folder,
                BUILD_HEAP,
                "map",
                "build",
                "--site",
                siteFile(),
                folder.resolve("survey.csv"),
                "--out",
                mapFile());
    }

    Path siteFile() {
        return folder.resolve("site.yaml");
    }

    Path mapFile() {
        return folder.resolve("warehouse.map");
    }

    Site site(String... overrides) {
        return SiteFile.read(siteFile(), overrides);
    }

    /** With current timing. Each run has output topics of its own. */
    Site jobSite(String readings, int run, String... overrides) {
        return site(Stream.concat(jobSettings(readings, run).stream(), Stream.of(overrides))
                .toArray(String[]::new));
    }

    static List<String> jobSettings(String readings, int run) {
        return List.of(
                "version=3",
                "job.parallelism=2",
                "topics.readings=" + readings,
                "topics.poses=poses" + run,
                "topics.events=events" + run);
    }
}
