package org.lodestream.report;

import static org.lodestream.records.InputException.require;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lodestream.files.Table;
import org.lodestream.files.Tables;
import org.lodestream.flat.Flats;
import org.lodestream.layout.LogSettings;
import org.lodestream.layout.Purpose;
import org.lodestream.records.Cells;
import org.lodestream.records.Pose;
import org.lodestream.records.Text;
import org.lodestream.records.TrackPoint;

/** Reads a file of poses, and pairs each robot's with its truth. With an id, only that robot is read. */
public record RunFiles(Tables tables, @Nullable String robotId) {
    /** Stands for the robot of a file with no robot_id. */
    private static final String UNNAMED = "(unnamed)";

    private record Truth(TrackPoint point, String level) {}

    public List<RobotRun> read(Path posesFile, @Nullable Path truthFile) {
        // The poses are in our own columns and axes, whatever the logs were.
        Map<String, List<Pose>> poses =
                byRobot(tables.with(LogSettings.NONE), posesFile, cells -> Flats.toPose(cells, UNNAMED));
        List<RobotRun> runs = truthFile == null
                ? poses.entrySet().stream()
                        .map(each -> RobotRun.of(each.getKey(), each.getValue(), List.of(), Map.of()))
                        .toList()
                : compare(posesFile, poses, truthFile);
        require(!runs.isEmpty(), posesFile + " holds no pose" + forRobot());
        return runs;
    }

    private List<RobotRun> compare(Path posesFile, Map<String, List<Pose>> poses, Path file) {
        Map<String, List<Truth>> truth = byRobot(
                tables,
                file,
                cells -> new Truth(Flats.toTrackPoint(cells), cells.values().getOrDefault("level", "")));
        require(!truth.isEmpty(), file + " holds no truth" + forRobot());
        warnIfTruthSteered(file);
        boolean unnamed = poses.containsKey(UNNAMED) || truth.containsKey(UNNAMED);
        require(
                !unnamed || (poses.size() <= 1 && truth.size() == 1),
                "one file has several robots and the other names none; choose one with --robot");
        List<RobotRun> runs = new ArrayList<>();
        truth.forEach((truthId, path) -> {
            String id = unnamed ? poses.keySet().stream().findAny().orElse(truthId) : truthId;
            Map<Long, String> levels = new HashMap<>();
            path.stream()
                    .filter(each -> !each.level.isEmpty())
                    .forEach(each -> levels.put(each.point.timeUs(), each.level));
            runs.add(RobotRun.of(
                    id,
                    poses.getOrDefault(id, List.of()),
                    path.stream().map(Truth::point).toList(),
                    levels));
        });
        require(
                runs.stream().flatMap(run -> run.misses().stream()).anyMatch(miss -> miss.status() != null),
                "no pose in " + posesFile + " shares a robot and a time with " + file);
        return runs;
    }

    private String forRobot() {
        return robotId == null ? "" : " for robot " + Text.quote(robotId);
    }

    private <T> Map<String, List<T>> byRobot(Tables tables, Path file, Function<Cells, T> reader) {
        Map<String, List<T>> rows = new TreeMap<>();
        tables.forEach(file, Purpose.POSES, cells -> {
            String id = cells.robotId(UNNAMED);
            if (robotId == null || id.equals(robotId) || id.equals(UNNAMED)) {
                rows.computeIfAbsent(id, key -> new ArrayList<>()).add(reader.apply(cells));
            }
        });
        return rows;
    }

    private void warnIfTruthSteered(Path file) {
        if (tables.settings().ros().trajectory() == null && Files.isRegularFile(file)) {
            try (Table table = tables.open(file, Purpose.POSES)) {
                if (table.topics() != null) {
                    tables.warnings()
                            .accept(
                                    "The truth is the recording's pose topic, which steers the estimate too unless the site file names it as ros.trajectory");
                }
            }
        }
    }
}
