package org.lodestream.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.lodestream.files.FlatWriter;
import org.lodestream.flat.Flats;
import org.lodestream.records.Flat;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Simulation;

/** The files of a simulation, in one folder. */
record SimulatedFiles(Path folder) {
    Path site() {
        return folder.resolve("site.yaml");
    }

    Path survey() {
        return folder.resolve("survey.csv");
    }

    void writeSiteAndSurvey(Simulation simulation) throws IOException {
        Files.writeString(site(), Simulation.SITE_FILE);
        Drive drive = simulation.survey();
        write(
                survey(),
                IntStream.range(0, drive.rows().size())
                        .mapToObj(i -> Flats.ofRobot(drive.robotId(), out -> {
                            drive.truth().get(i).fields(out);
                            drive.rows().get(i).fields((name, value) -> {
                                if (name.startsWith("mag_")) {
                                    out.put(name, value);
                                }
                            });
                        }))
                        .toList());
    }

    void writeFleet(List<Drive> fleet) throws IOException {
        write(
                folder.resolve("start.csv"),
                fleet.stream()
                        .map(drive -> Flats.ofRobot(drive.robotId(), drive.fixAt(0)))
                        .toList());
        write(folder.resolve("log.csv"), byTime(fleet, Drive::rows));
        write(folder.resolve("truth.csv"), byTime(fleet, Drive::truth));
    }

    private static List<Flat> byTime(List<Drive> fleet, Function<Drive, List<? extends Flat>> part) {
        return IntStream.range(0, fleet.get(0).rows().size())
                .boxed()
                .flatMap(i -> fleet.stream()
                        .map(drive ->
                                Flats.ofRobot(drive.robotId(), part.apply(drive).get(i))))
                .toList();
    }

    private static void write(Path file, List<Flat> rows) throws IOException {
        List<String> columns = List.copyOf(Flats.toCells(rows.get(0)).values().keySet());
        try (FlatWriter writer = new FlatWriter(file, columns, List.of(), Writer.nullWriter())) {
            rows.forEach(writer::write);
            writer.commit();
        }
    }
}
