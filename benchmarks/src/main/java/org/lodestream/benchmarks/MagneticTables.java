package org.lodestream.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.lodestream.evaluation.Score;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Track;
import org.lodestream.records.TrackPoint;
import org.lodestream.site.Site;
import org.lodestream.stage.Match;
import org.lodestream.stage.Tick;

/** Prints the tables of the magnetic sets. */
final class MagneticTables {
    static final Vector3 ADDED_BIAS_UT = new Vector3(10, -15, 5);

    private MagneticTables() {}

    /** The last set was surveyed on the very walk that is its run, so it shows cold starts only. */
    static void print(List<RecordingSet> sets, RecordingSet coldOnly) {
        Markdown.header(
                "Run", "Control only", "With gyro", "Matching only", "Fused", "Fused, bias added", "Fused, no gyro");
        eachRun(sets, (set, run) -> {
            String noGyro = "profiles." + set.site().profiles().get(0).name() + ".gyro.enabled=false";
            Markdown.row(
                    "%s | %.2f | %.2f | %.3f | %.3f | %.3f | %.3f",
                    run.name(),
                    rmsM(run, set.site("magnetic={}", noGyro)),
                    rmsM(run, set.site("magnetic={}")),
                    matchingOnlyM(run, set.site()),
                    rmsM(run, set.site()),
                    rmsM(run.withMagnetometerBias(ADDED_BIAS_UT), set.site()),
                    rmsM(run, set.site(noGyro)));
        });
        Markdown.header("Run", "95th percentile", "Maximum", "Heading RMS", "Inside 95 % ellipse", "Tracking");
        eachRun(sets, (set, run) -> {
            Score score = Score.of(run.misses(set.site()));
            Markdown.row(
                    "%s | %.2f m | %.2f m | %.1f° | %.0f %% | %.0f %%",
                    run.name(),
                    score.percentile95M(),
                    score.maxM(),
                    Math.toDegrees(score.headingRmsRad()),
                    100 * score.insideEllipseShare(),
                    100 * score.trackingShare());
        });
        Markdown.header(
                "Run",
                "Found within 15 m",
                "Median travel",
                "Longest travel",
                "Least share tracking after",
                "Worst error while tracking");
        eachRun(Stream.concat(sets.stream(), Stream.of(coldOnly)).toList(), (set, run) -> {
            List<ColdStart> starts = ColdStart.along(run, set.site());
            double[] travelM =
                    starts.stream().mapToDouble(ColdStart::foundAfterM).sorted().toArray();
            Markdown.row(
                    "%s | %d of %d | %.1f m | %.1f m | %.0f %% | %.2f m",
                    run.name(),
                    Arrays.stream(travelM).filter(m -> m <= ColdStart.ALLOWED_M).count(),
                    starts.size(),
                    travelM[travelM.length / 2],
                    Arrays.stream(travelM).filter(Double::isFinite).max().orElseThrow(),
                    100
                            * starts.stream()
                                    .filter(start -> Double.isFinite(start.foundAfterM()))
                                    .mapToDouble(ColdStart::trackingShare)
                                    .min()
                                    .orElseThrow(),
                    starts.stream().mapToDouble(ColdStart::worstTrackingM).max().orElseThrow());
        });
    }

    private static double rmsM(Recording run, Site site) {
        return Score.of(run.misses(site)).rmsM();
    }

    /** The window's matches, each against the truth at its own instant. */
    private static double matchingOnlyM(Recording run, Site site) {
        Track truth = new Track(run.truth());
        List<Double> squaresM2 = new ArrayList<>();
        for (Tick tick : run.ticks(site)) {
            Match match = tick.match();
            TrackPoint point = truth.at(tick.timeUs(), Long.MAX_VALUE);
            if (match != null && point != null) {
                squaresM2.add(Math.pow(Math.hypot(match.xM - point.xM(), match.yM - point.yM()), 2));
            }
        }
        return Math.sqrt(
                squaresM2.stream().mapToDouble(Double::doubleValue).average().orElse(Double.NaN));
    }

    private static void eachRun(List<RecordingSet> sets, BiConsumer<RecordingSet, Recording> action) {
        sets.forEach(set -> set.runs().forEach(run -> action.accept(set, run)));
    }
}
