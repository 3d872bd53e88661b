package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lodestream.files.OutputFile;
import org.lodestream.files.Table;
import org.lodestream.files.Tables;
import org.lodestream.flat.Flats;
import org.lodestream.layout.LogSettings;
import org.lodestream.layout.Purpose;
import org.lodestream.page.SiteLayers;
import org.lodestream.records.Cells;
import org.lodestream.records.Pose;
import org.lodestream.records.Text;
import org.lodestream.records.TrackPoint;
import org.lodestream.report.RobotRun;
import org.lodestream.report.RunReport;
import org.lodestream.site.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "evaluate",
        description = "Scores poses against ground truth, unaligned, and reports on the run.",
        footer = "  lodestream evaluate poses.csv --truth truth.csv --report run.html")
final class EvaluateCommand extends Action {
    /** Stands for the robot of a file with no robot_id.  */
    private static final String UNNAMED = "(unnamed)";

    @Parameters(paramLabel = "POSES", description = "Poses, as CSV, JSON Lines or TUM.")
    private Path posesFile;

    @Option(
            names = "--truth",
            paramLabel = "TRUTH",
            description = "The true path: time_s, x_m, y_m, and z_m and yaw_rad if known; or TUM.")
    private @Nullable Path truthFile;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also writes a page with the path and plots. With --site, it shows the site's maps.")
    private @Nullable Path reportFile;

    @Option(names = "--robot", paramLabel = "ID", description = "Scores this robot alone.")
    private @Nullable String robotId;

    @Mixin
    private OptionalSiteOptions siteOptions;

    @Override
    void run() throws IOException {
        Site site = siteOptions.read();
        try (OutputFile report = reportFile == null ? null : RunReport.open(reportFile, inputs(site))) {
            // The poses are in our own columns and axes, whatever the logs were.
            Map<String, List<Pose>> poses =
                    byRobot(tables(site).with(LogSettings.NONE), posesFile, cells -> Flats.toPose(cells, UNNAMED));
            List<RobotRun> runs = truthFile == null
                    ? poses.entrySet().stream()
                            .map(each -> RobotRun.of(each.getKey(), each.getValue(), List.of()))
                            .toList()
                    : compare(site, poses, truthFile);
            require(!runs.isEmpty(), posesFile + " holds no pose" + forRobot());
            for (List<String> row : RobotRun.figures(runs)) {
                out().println(Text.format("%-20s", row.get(0))
                        + row.stream()
                                .skip(1)
                                .map(cell -> Text.format("%16s", cell))
                                .collect(Collectors.joining()));
            }
            if (runs.stream().flatMap(run -> run.misses().stream()).anyMatch(miss -> miss.status() == null)) {
                out().println("An instant with no pose counts as infinitely wrong. Only the first column is a score.");
            }
            if (report != null) {
                RunReport.write(String.valueOf(posesFile.getFileName()), SiteLayers.of(site), runs, report);
                out().println("Wrote " + reportFile);
            }
        }
    }

    private List<RobotRun> compare(Site site, Map<String, List<Pose>> poses, Path file) {
        Map<String, List<TrackPoint>> truth = byRobot(tables(site), file, Flats::toTrackPoint);
        require(!truth.isEmpty(), file + " holds no truth" + forRobot());
        warnIfTruthSteered(site, file);
        boolean unnamed = poses.containsKey(UNNAMED) || truth.containsKey(UNNAMED);
        require(
                !unnamed || (poses.size() <= 1 && truth.size() == 1),
                "one file has several robots and the other names none; choose one with --robot");
        List<RobotRun> runs = new ArrayList<>();
        truth.forEach((truthId, path) -> {
            String id = unnamed ? poses.keySet().stream().findAny().orElse(truthId) : truthId;
            runs.add(RobotRun.of(id, poses.getOrDefault(id, List.of()), path));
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

    private void warnIfTruthSteered(Site site, Path file) {
        if (site.logs().ros().trajectory() == null && Files.isRegularFile(file)) {
            try (Table table = tables(site).open(file, Purpose.POSES)) {
                if (table.rosContents() != null) {
                    note(
                            "The truth is the recording's pose topic, which steers the estimate too unless the site file names it as ros.trajectory");
                }
            }
        }
    }
}
