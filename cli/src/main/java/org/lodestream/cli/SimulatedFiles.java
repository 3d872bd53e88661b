package org.lodestream.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.lodestream.files.FlatWriter;
import org.lodestream.files.OutputFile;
import org.lodestream.flat.Flats;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.FloorTable;
import org.lodestream.records.Flat;
import org.lodestream.records.Row;
import org.lodestream.records.TrackPoint;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Scenario;

/** The files of a simulation, in one folder. */
record SimulatedFiles(Path folder) {
    Path site() {
        return folder.resolve("site.yaml");
    }

    Path survey() {
        return folder.resolve("survey.csv");
    }

    void writeSiteAndSurvey(Scenario scenario) throws IOException {
        Files.writeString(site(), scenario.siteFile());
        FloorMap floor = scenario.floorMap();
        if (floor != null) {
            OutputFile.write(folder.resolve("floor.csv"), List.of(), out -> FloorTable.write(floor, out));
        }
        Drive drive = scenario.survey();
        if (drive == null) {
            return;
        }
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
        write(folder.resolve("log.csv"), byTime(fleet, Drive::rows, Row::timeUs));
        write(folder.resolve("truth.csv"), byTime(fleet, Drive::truth, TrackPoint::timeUs));
    }

    private static <T extends Flat> List<Flat> byTime(
            List<Drive> fleet, Function<Drive, List<T>> part, java.util.function.ToLongFunction<T> timeUs) {
        return fleet.stream()
                .flatMap(drive -> part.apply(drive).stream()
                        .map(row -> Map.entry(timeUs.applyAsLong(row), Flats.ofRobot(drive.robotId(), row))))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }

    private static void write(Path file, List<Flat> rows) throws IOException {
        List<String> columns = rows.stream()
                .flatMap(row -> Flats.toCells(row).values().keySet().stream())
                .distinct()
                .toList();
        try (FlatWriter writer = new FlatWriter(file, columns, List.of(), Writer.nullWriter())) {
            rows.forEach(writer::write);
            writer.commit();
        }
    }
}
