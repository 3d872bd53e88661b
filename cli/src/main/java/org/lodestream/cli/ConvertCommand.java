package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.lodestream.files.FlatWriter;
import org.lodestream.files.Logs;
import org.lodestream.files.Table;
import org.lodestream.files.Tables;
import org.lodestream.flat.Flats;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Purpose;
import org.lodestream.records.Cells;
import org.lodestream.records.Flat;
import org.lodestream.site.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "convert",
        description = "Writes any input that Lodestream reads in its own columns.",
        footer = "  lodestream convert drive.bag receiver.nmea --out log.csv")
final class ConvertCommand extends Action {
    private static final int ROWS_TO_JUDGE = 200;

    @Mixin
    private OptionalSiteOptions siteOptions;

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
        Site site = siteOptions.read();
        // A header must come first, so one pass finds the columns and a second writes the rows.
        allowRereading(logs.files());
        Tables quiet = new Tables(site.logs(), tables(site).bytes(), warning -> {});
        boolean poses = logs.files().stream().allMatch(path -> hasPoses(quiet, path));
        Set<String> used = new HashSet<>();
        RejectionLog rejections = new RejectionLog(this::note);
        read(tables(site), poses, row -> used.addAll(Flats.toCells(row).values().keySet()), rejections);
        try (FlatWriter writer = new FlatWriter(
                file, ColumnRule.COLUMNS.stream().filter(used::contains).toList(), inputs(site), out())) {
            read(quiet, poses, writer::write, new RejectionLog(note -> {}));
            writer.commit();
        }
        rejections.summarise();
    }

    private void read(Tables tables, boolean poses, Consumer<Flat> rows, RejectionLog rejections) {
        if (poses) {
            logs.files()
                    .forEach(path -> tables.forEach(
                            path,
                            Purpose.BOTH,
                            cells -> rows.accept(named(cells.robotId(logs.robotId()), withPose(cells)))));
        } else {
            logs.read(
                    tables, batch -> batch.rows().forEach(row -> rows.accept(named(batch.robotId(), row))), rejections);
        }
    }

    /** A robot that nobody named stays so, for a later --robot to name. */
    private static Flat named(String robotId, Flat row) {
        return robotId.equals(Logs.DEFAULT_ROBOT) ? row : Flats.ofRobot(robotId, row);
    }

    /** Whether the file is a survey or a trajectory. */
    private static boolean hasPoses(Tables tables, Path path) {
        try (Table table = tables.open(path, Purpose.BOTH)) {
            if (table.rosContents() != null) {
                return tables.settings().ros().trajectory() != null;
            }
            List<Cells> first = new ArrayList<>();
            boolean more = true;
            while (more && first.size() < ROWS_TO_JUDGE) {
                more = table.next(first::add, rejection -> first.add(new Cells(Map.of())));
            }
            return first.stream().anyMatch(cells -> cells.has("x_m"));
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
