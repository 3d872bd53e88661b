package org.lodestream.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.lodestream.files.Logs;
import org.lodestream.files.Table;
import org.lodestream.flat.Flats;
import org.lodestream.records.Cells;
import org.lodestream.records.Row;
import org.lodestream.records.TrackPoint;

/** What one row of the score sheet is made from: a site file, and each robot's recording by its id. */
record RunInput(Path siteFile, Map<String, Recording> robots) {
    /** The start poses and the truth are those in the folder, if it has any. */
    static RunInput read(Path siteFile, Path folder, List<Path> logs) {
        Map<String, List<Row>> starts = byRobot(ifPresent(folder.resolve("start.csv")), Recording::row);
        Map<String, List<TrackPoint>> truths = byRobot(ifPresent(folder.resolve("truth.csv")), Flats::toTrackPoint);
        Map<String, Recording> robots = new TreeMap<>();
        byRobot(logs, Recording::row).forEach((id, log) -> {
            log.sort(Comparator.comparingLong(Row::timeUs));
            robots.put(
                    id,
                    new Recording(folder, starts.getOrDefault(id, List.of()), log, truths.getOrDefault(id, List.of())));
        });
        return new RunInput(siteFile, robots);
    }

    private static List<Path> ifPresent(Path file) {
        return Files.exists(file) ? List.of(file) : List.of();
    }

    private static <T> Map<String, List<T>> byRobot(List<Path> files, Function<Cells, T> reader) {
        Map<String, List<T>> rows = new TreeMap<>();
        for (Path file : files) {
            Table.forEach(
                    file,
                    cells -> rows.computeIfAbsent(cells.robotId(Logs.DEFAULT_ROBOT), id -> new ArrayList<>())
                            .add(reader.apply(cells)));
        }
        return rows;
    }
}
