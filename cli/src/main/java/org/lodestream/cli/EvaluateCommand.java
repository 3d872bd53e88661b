package org.lodestream.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.evaluation.Comparison;
import org.lodestream.evaluation.Miss;
import org.lodestream.evaluation.Score;
import org.lodestream.files.Table;
import org.lodestream.files.Tables;
import org.lodestream.flat.Flats;
import org.lodestream.layout.LogSettings;
import org.lodestream.layout.Purpose;
import org.lodestream.records.Cells;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.records.TrackPoint;
import org.lodestream.site.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "evaluate",
        description = "Scores poses against ground truth, unaligned.",
        footer = "  lodestream evaluate poses.csv --truth truth.csv")
final class EvaluateCommand extends Action {
    /** Stands for the robot of a file with no robot_id.  */
    private static final String UNNAMED = "(unnamed)";

    @Parameters(paramLabel = "POSES", description = "Poses, as CSV, JSON Lines or TUM.")
    private Path posesFile;

    @Option(
            names = "--truth",
            required = true,
            paramLabel = "TRUTH",
            description = "The true path: time_s, x_m, y_m, and z_m and yaw_rad if known; or TUM.")
    private Path truthFile;

    @Option(names = "--robot", paramLabel = "ID", description = "Scores this robot alone.")
    private @Nullable String robotId;

    @Mixin
    private OptionalSiteOptions siteOptions;

    @Override
    void run() {
        Site site = siteOptions.read();
        // The poses are in our own columns and axes, whatever the logs were.
        Map<String, List<Pose>> poses =
                byRobot(tables(site).with(LogSettings.NONE), posesFile, cells -> Flats.toPose(cells, UNNAMED));
        Map<String, List<TrackPoint>> truth = byRobot(tables(site), truthFile, Flats::toTrackPoint);
        require(
                !truth.isEmpty(),
                truthFile + " holds no truth" + (robotId == null ? "" : " for robot " + Text.quote(robotId)));
        warnIfTruthSteered(site);
        List<Miss> misses = new ArrayList<>();
        if (poses.containsKey(UNNAMED) || truth.containsKey(UNNAMED)) {
            require(
                    poses.size() <= 1 && truth.size() == 1,
                    "one file has several robots and the other names none; choose one with --robot");
            misses.addAll(Comparison.of(
                    poses.values().stream().findAny().orElse(List.of()),
                    truth.values().iterator().next()));
        } else {
            truth.forEach((id, path) -> misses.addAll(Comparison.of(poses.getOrDefault(id, List.of()), path)));
        }
        require(
                misses.stream().anyMatch(miss -> miss.status() != null),
                "no pose in " + posesFile + " shares a robot and a time with " + truthFile);
        print(misses);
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

    private void print(List<Miss> misses) {
        Score whole = Score.of(misses);
        Map<String, Score> columns = new LinkedHashMap<>();
        columns.put("whole run", whole);
        if (whole.posedShare() < 1) {
            columns.put(
                    "with a pose",
                    Score.of(misses.stream()
                            .filter(miss -> miss.status() != null)
                            .toList()));
        }
        if (whole.trackingShare() > 0 && whole.trackingShare() < whole.posedShare()) {
            columns.put(
                    "while tracking",
                    Score.of(misses.stream()
                            .filter(miss -> miss.status() == Status.TRACKING)
                            .toList()));
        }
        line("", columns.keySet().stream());
        figure("Position RMS", columns.values(), Score::rmsM, "%.3f m");
        figure("95th percentile", columns.values(), Score::percentile95M, "%.3f m");
        figure("Maximum", columns.values(), Score::maxM, "%.3f m");
        if (!Double.isNaN(whole.heightRmsM())) {
            figure("Height RMS", columns.values(), Score::heightRmsM, "%.3f m");
            figure("3D RMS", columns.values(), Score::rms3dM, "%.3f m");
        }
        figure("Heading RMS", columns.values(), score -> Math.toDegrees(score.headingRmsRad()), "%.2f deg");
        figure("Inside 95 % ellipse", columns.values(), score -> 100 * score.insideEllipseShare(), "%.1f %%");
        figure("With a pose", List.of(whole), score -> 100 * score.posedShare(), "%.1f %%");
        figure("Tracking", List.of(whole), score -> 100 * score.trackingShare(), "%.1f %%");
        figure("Truth instants", columns.values(), Score::instants, "%.0f");
        if (whole.posedShare() < 1) {
            out().println("An instant with no pose counts as infinitely wrong. Only the first column is a score.");
        }
    }

    private void figure(String name, Collection<Score> scores, ToDoubleFunction<Score> value, String format) {
        line(
                name,
                scores.stream()
                        .mapToDouble(value)
                        .mapToObj(number -> Double.isNaN(number)
                                ? "-"
                                : Double.isInfinite(number) ? "inf" : Text.format(format, number)));
    }

    private void line(String name, Stream<String> cells) {
        out().println(Text.format("%-20s", name)
                + cells.map(cell -> Text.format("%16s", cell)).collect(Collectors.joining()));
    }

    private void warnIfTruthSteered(Site site) {
        if (site.logs().ros().trajectory() == null && Files.isRegularFile(truthFile)) {
            try (Table table = tables(site).open(truthFile, Purpose.POSES)) {
                if (table.rosContents() != null) {
                    note(
                            "The truth is the recording's pose topic, which steers the estimate too unless the site file names it as ros.trajectory");
                }
            }
        }
    }
}
