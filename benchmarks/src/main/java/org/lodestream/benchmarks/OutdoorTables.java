package org.lodestream.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.lodestream.evaluation.Miss;
import org.lodestream.evaluation.Score;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Times;
import org.lodestream.records.Track;
import org.lodestream.records.TrackPoint;
import org.lodestream.site.Site;

/** Prints the tables of the outdoor sets. */
final class OutdoorTables {
    static final double OUTAGE_S = 20;

    private OutdoorTables() {}

    static void print(RecordingSet hill, RecordingSet campus, RecordingSet highway) {
        Markdown.header("Set", "Fix every", "Mean 3D RMS", "Mean height RMS", "Inside 95 % ellipse");
        for (int everyS : new int[] {1, 5, 10}) {
            List<Recording> runs =
                    hill.runs().stream().map(run -> fixEvery(run, everyS)).toList();
            List<Score> scores =
                    runs.stream().map(run -> Score.of(run.misses(hill.site()))).toList();
            Markdown.row(
                    "hill | %d s | %.2f m | %.3f m | %.0f %%",
                    everyS,
                    mean(scores, Score::rms3dM),
                    mean(scores, Score::heightRmsM),
                    100 * pooled(runs, hill.site()).insideEllipseShare());
        }
        Markdown.header("Run", "Error after 10 m, from a start 20 m off", "Sigma then");
        for (Recording run : hill.runs()) {
            Recording off = startedOff(run);
            int index = indexAfter(off, 10);
            Pose pose = off.localize(hill.site()).get(index);
            Markdown.row(
                    "%s | %.2f m | %.2f m",
                    run.name(),
                    off.misses(hill.site()).get(index).positionM(),
                    Math.hypot(pose.sigmaXM(), pose.sigmaYM()));
        }
        Markdown.header("Run", "GNSS, where it has a fix", "Lodestream, throughout", "Maximum", "Inside 95 % ellipse");
        for (RecordingSet set : List.of(campus, highway)) {
            for (Recording run : set.runs()) {
                Score score = Score.of(run.misses(set.site()));
                Markdown.row(
                        "%s | %.2f m | %.2f m | %.1f m | %.0f %%",
                        run.name(),
                        gnssRmsM(run, set.site()),
                        score.rmsM(),
                        score.maxM(),
                        100 * score.insideEllipseShare());
            }
        }
        Markdown.header("Outage from", "Error at its end");
        for (int fromS = 10; fromS < 40; fromS += 10) {
            Markdown.row(
                    "highway, %d s | %.1f m", fromS, afterOutageM(highway.runs().get(0), highway.site(), fromS));
        }
    }

    static Recording fixEvery(Recording run, int seconds) {
        return run.with((timeUs, sensor, index, value) ->
                sensor == Sensor.GNSS && timeUs / 1_000_000 % seconds != 0 ? Double.NaN : value);
    }

    /** The start pose lies 20 m off, and says so. */
    static Recording startedOff(Recording run) {
        return new Recording(
                run.folder(),
                Rewrite.rows(run.start(), (timeUs, sensor, index, value) -> switch (index) {
                    case 0 -> value + 12;
                    case 1 -> value - 16;
                    case 4 -> 20;
                    default -> value;
                }),
                run.log(),
                run.truth());
    }

    static int indexAfter(Recording run, double travelM) {
        return (int) Arrays.stream(run.travelM()).filter(atM -> atM < travelM).count();
    }

    static double afterOutageM(Recording run, Site site, double fromS) {
        long fromUs = run.truth().get(0).timeUs() + Times.toMicros(fromS);
        long toUs = fromUs + Times.toMicros(OUTAGE_S);
        List<Miss> misses = run.with((timeUs, sensor, index, value) ->
                        sensor == Sensor.GNSS && timeUs >= fromUs ? Double.NaN : value)
                .misses(site);
        return misses.stream()
                .filter(miss -> miss.timeUs() >= toUs)
                .findFirst()
                .orElseThrow()
                .positionM();
    }

    /** Of the fixes as they are stamped. */
    static double gnssRmsM(Recording run, Site site) {
        Track truth = new Track(run.truth());
        List<Double> squaresM2 = new ArrayList<>();
        for (Row row : run.log()) {
            Sample fix = row.sample(Sensor.GNSS);
            TrackPoint point = truth.at(row.timeUs(), Long.MAX_VALUE);
            if (fix != null && point != null) {
                Vector3 offM = requireNonNull(site.frame())
                        .toSiteM(fix.value("lat_deg"), fix.value("lon_deg"), 0)
                        .minus(new Vector3(point.xM(), point.yM(), 0));
                squaresM2.add(offM.x() * offM.x() + offM.y() * offM.y());
            }
        }
        return Math.sqrt(mean(squaresM2, Double::doubleValue));
    }

    static Score pooled(List<Recording> runs, Site site) {
        return Score.of(runs.stream().flatMap(run -> run.misses(site).stream()).toList());
    }

    static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
        return items.stream().mapToDouble(value).average().orElseThrow();
    }
}
