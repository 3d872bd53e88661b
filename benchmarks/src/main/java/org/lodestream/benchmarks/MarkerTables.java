package org.lodestream.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lodestream.aid.marker.Camera;
import org.lodestream.evaluation.Score;
import org.lodestream.records.Angles;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.records.Track;
import org.lodestream.records.TrackPoint;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.MarkerCourse;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** Prints the tables of the marker sets, and of the simulated U. */
final class MarkerTables {
    static final int SEEDS = 20;

    /** RMS along each axis and of the heading, as the paper gives them. */
    record AxisErrors(double xM, double yM, double headingRad) {}

    private MarkerTables() {}

    static void print(RecordingSet room, RecordingSet barcodes) throws IOException {
        Markdown.header(
                "Run",
                "Alone",
                "Inside 95 % ellipse",
                "With the others' map",
                "Inside 95 % ellipse",
                "With that map and no start pose, once tracking");
        Score flight = Score.of(room.runs().get(0).misses(room.site()));
        Markdown.row(
                "%s | %.3f m | %.0f %% | | |",
                room.runs().get(0).name(), flight.rmsM(), 100 * flight.insideEllipseShare());
        for (Recording run : barcodes.runs()) {
            Site mapped = withOthersMap(barcodes, run);
            Score alone = Score.of(run.misses(barcodes.site()));
            Score helped = Score.of(run.misses(mapped));
            Score cold = Score.of(run.from(Long.MIN_VALUE).misses(mapped).stream()
                    .dropWhile(miss -> miss.status() != Status.TRACKING)
                    .toList());
            Markdown.row(
                    "%s | %.3f m | %.0f %% | %.3f m | %.0f %% | %.3f m",
                    run.name(),
                    alone.rmsM(),
                    100 * alone.insideEllipseShare(),
                    helped.rmsM(),
                    100 * helped.insideEllipseShare(),
                    cold.rmsM());
        }
        Markdown.header("Form", "x, mean (worst)", "y", "Heading");
        for (Camera.Form form : Camera.Form.values()) {
            List<AxisErrors> seeds = overSeeds(form);
            Markdown.row(
                    "%s | %s m | %s m | %s rad",
                    Text.label(form),
                    spread(seeds, AxisErrors::xM),
                    spread(seeds, AxisErrors::yM),
                    spread(seeds, AxisErrors::headingRad));
        }
    }

    /** The site with a map surveyed from every run but the given one. */
    static Site withOthersMap(RecordingSet set, Recording run) throws IOException {
        Path map = set.mapFile().resolveSibling("without-" + run.folder().getFileName() + ".csv");
        RecordingSet.command(Stream.concat(
                Stream.of("markers", "survey", "--site", set.siteFile(), "--out", map),
                set.runs().stream()
                        .filter(other -> !other.folder().equals(run.folder()))
                        .flatMap(other -> Stream.concat(
                                Stream.of(other.folder().resolve("start.csv")),
                                Recording.logFiles(other.folder()).stream()))));
        return set.site("markers.map=" + map);
    }

    static List<AxisErrors> overSeeds(Camera.Form form) {
        return IntStream.rangeClosed(1, SEEDS)
                .parallel()
                .mapToObj(seed -> {
                    MarkerCourse course = new MarkerCourse(seed);
                    Drive drive = course.robot(1, Double.MAX_VALUE);
                    List<Pose> poses = new Recording(Path.of(""), List.of(), drive.rowsFromStart(), drive.truth())
                            .localize(SiteFile.parse(
                                    course.siteFile(), Path.of("site.yaml"), "profiles.scout.camera.form=" + form));
                    Track truth = new Track(drive.truth());
                    double[] squares = new double[3];
                    for (Pose pose : poses) {
                        TrackPoint real = requireNonNull(truth.at(pose.timeUs(), Long.MAX_VALUE));
                        double[] errors = {
                            pose.xM() - real.xM(), pose.yM() - real.yM(), Angles.wrap(pose.yawRad() - real.yawRad())
                        };
                        Arrays.setAll(squares, i -> squares[i] + errors[i] * errors[i] / poses.size());
                    }
                    return new AxisErrors(Math.sqrt(squares[0]), Math.sqrt(squares[1]), Math.sqrt(squares[2]));
                })
                .toList();
    }

    private static String spread(List<AxisErrors> seeds, ToDoubleFunction<AxisErrors> value) {
        DoubleSummaryStatistics figures = seeds.stream().mapToDouble(value).summaryStatistics();
        return Text.format("%.4f (%.4f)", figures.getAverage(), figures.getMax());
    }
}
