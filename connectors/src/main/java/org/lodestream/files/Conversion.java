package org.lodestream.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.lodestream.flat.Flats;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Purpose;
import org.lodestream.records.Cells;
import org.lodestream.records.Decoded;
import org.lodestream.records.Flat;
import org.lodestream.records.Rejection;

/** Logs, surveys or trajectories of any format, as rows in our own columns. */
public final class Conversion {
    private static final int ROWS_TO_JUDGE = 200;

    private final List<Path> files;
    private final String defaultRobotId;
    private final boolean poses;

    /** Reads the start of each file, so the files must be readable more than once. */
    public Conversion(Tables tables, List<Path> files, String defaultRobotId) {
        this.files = files;
        this.defaultRobotId = defaultRobotId;
        poses = files.stream().allMatch(path -> hasPoses(tables, path));
    }

    /** The columns that have a value in some row. */
    public List<String> columns(Tables tables, Consumer<Rejection> rejected) {
        Set<String> used = new HashSet<>();
        read(tables, row -> used.addAll(Flats.toCells(row).values().keySet()), rejected);
        return ColumnRule.COLUMNS.stream().filter(used::contains).toList();
    }

    public void read(Tables tables, Consumer<Flat> rows, Consumer<Rejection> rejected) {
        if (poses) {
            files.forEach(path -> readWithPoses(tables, path, rows, rejected));
        } else {
            Logs.read(
                    tables,
                    files,
                    defaultRobotId,
                    Decoded.of(
                            batch -> batch.rows().forEach(row -> rows.accept(named(batch.robotId(), row))), rejected));
        }
    }

    /** A row that is bad as a whole may be a bad pose, and is an error. One bad sensor costs only its own reading. */
    private void readWithPoses(Tables tables, Path path, Consumer<Flat> rows, Consumer<Rejection> rejected) {
        try (Table table = tables.open(path, Purpose.BOTH)) {
            table.forEachOrThrow(cells -> {
                String robotId = cells.robotId(defaultRobotId);
                rows.accept(named(robotId, withPose(cells, table.partlyRejecting(robotId, rejected))));
            });
        }
    }

    /** A robot that nobody named stays so, for a later --robot to name. */
    private static Flat named(String robotId, Flat row) {
        return robotId.equals(Logs.DEFAULT_ROBOT) ? row : Flats.ofRobot(robotId, row);
    }

    /** Whether the file is a survey or a trajectory. */
    private static boolean hasPoses(Tables tables, Path path) {
        try (Table table = tables.open(path, Purpose.BOTH)) {
            if (table.topics() != null) {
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

    private static Flat withPose(Cells cells, Consumer<String> problems) {
        Map<String, Object> values = new LinkedHashMap<>();
        if (cells.has("x_m")) {
            Flats.toTrackPoint(cells).fields(values::put);
            values.remove("yaw_rad", Double.NaN);
        }
        if (cells.hasReading()) {
            cells.toBuilder().build(problems).fields(values::put);
        }
        return out -> values.forEach(out::put);
    }
}
