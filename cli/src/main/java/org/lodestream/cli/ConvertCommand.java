package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lodestream.files.FlatWriter;
import org.lodestream.files.Logs;
import org.lodestream.files.Table;
import org.lodestream.flat.Flats;
import org.lodestream.records.Cells;
import org.lodestream.records.Column;
import org.lodestream.records.Flat;
import org.lodestream.records.InputException;
import org.lodestream.records.Sensor;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "convert",
        description = "Writes any input that Lodestream reads in its own columns.",
        footer = "  lodestream convert receiver.nmea wheels.csv --out log.csv")
final class ConvertCommand extends Action {
    private static final List<String> ORDER = Stream.concat(
                    Stream.of("robot_id", "time_s", "boot_id", "x_m", "y_m", "z_m", "yaw_rad"),
                    Sensor.ALL.stream()
                            .flatMap(sensor -> sensor.columns().stream())
                            .map(Column::name))
            .toList();

    @Mixin
    private LogOptions logs;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            description = "A .csv or .jsonl file, or - for CSV on standard output.")
    private Path file;

    @Override
    void run() throws IOException {
        // A header must come first, so one pass finds the columns and a second writes the rows.
        Set<String> used = new HashSet<>();
        RejectionLog rejections = new RejectionLog(this::note);
        read(row -> used.addAll(Flats.toCells(row).values().keySet()), rejections);
        try (FlatWriter writer =
                new FlatWriter(file, ORDER.stream().filter(used::contains).toList(), logs.files, out())) {
            read(writer::write, new RejectionLog(note -> {}));
            writer.commit();
        }
        rejections.summarise();
    }

    private void read(Consumer<Flat> rows, RejectionLog rejections) {
        if (logs.files.stream().allMatch(ConvertCommand::hasPoses)) {
            logs.files.forEach(path ->
                    Table.forEach(path, cells -> rows.accept(named(cells.robotId(logs.robotId), withPose(cells)))));
        } else {
            logs.read(batch -> batch.rows().forEach(row -> rows.accept(named(batch.robotId(), row))), rejections);
        }
    }

    /** A robot that nobody named stays so, for a later --robot to name. */
    private static Flat named(String robotId, Flat row) {
        return robotId.equals(Logs.DEFAULT_ROBOT) ? row : Flats.ofRobot(robotId, row);
    }

    /** Whether the file is a survey or a trajectory. */
    private static boolean hasPoses(Path path) {
        try (Table table = Table.open(path)) {
            Cells first = table.next();
            return first != null && first.has("x_m");
        } catch (InputException e) {
            // Reading it as a log says what is wrong, and where.
            return false;
        }
    }

    private static Flat withPose(Cells cells) {
        Map<String, Object> values = new LinkedHashMap<>();
        if (cells.has("x_m")) {
            Flats.toTrackPoint(cells).fields(values::put);
            values.remove("yaw_rad", Double.NaN);
        }
        if (cells.hasReading()) {
            cells.toRow().fields(values::put);
        }
        return out -> values.forEach(out::put);
    }
}
