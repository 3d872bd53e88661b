package org.lodestream.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.lodestream.api.Localizer;
import org.lodestream.evaluation.Score;
import org.lodestream.files.Logs;
import org.lodestream.files.Table;
import org.lodestream.geometry.RigidFit;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Estimate;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.Track;
import org.lodestream.records.TrackPoint;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** A map that {@code map build} has made from drives alone, and the scores of runs on it. */
record DrivenMap(String set, Path file, String report) {
    /** Repeatability, and the length of the tracked path over the wheels'. */
    record Laps(double repeatabilityM, double lengthShare, double trackingShare) {}

    static DrivenMap build(Path recordings, String set, Path scratch, String... drives) throws IOException {
        Path file = scratch.resolve(set + "-" + Arrays.hashCode(drives) + ".map");
        String report = RecordingSet.command(Stream.concat(
                Stream.of("map", "build", "--site", RecordingSet.siteFile(set), "--out", file),
                Stream.of(drives).map(recordings.resolve(set)::resolve)));
        return new DrivenMap(set, file, report);
    }

    /** From the logs of a run. */
    DrivenMap updated(Path run) throws IOException {
        Path next = Files.createTempFile(file.getParent(), set, ".map");
        String said = RecordingSet.command(Stream.concat(
                Stream.of(
                        "map",
                        "update",
                        "--site",
                        RecordingSet.siteFile(set),
                        "--set",
                        "magnetic.map=" + file,
                        "--out",
                        next),
                Stream.concat(
                        Stream.of(run.resolve("start.csv")).filter(Files::exists), Recording.logFiles(run).stream())));
        return new DrivenMap(set, next, said);
    }

    Site site() {
        return SiteFile.read(RecordingSet.siteFile(set), "magnetic.map=" + file);
    }

    Score score(Path run) {
        return Score.of(Recording.read(run).misses(site()));
    }

    /** With no start pose. */
    List<Pose> localize(Path log) {
        List<Pose> poses = new ArrayList<>();
        Localizer localizer = new Localizer(site(), poses::add);
        Table.forEach(log, cells -> localizer.accept(Logs.DEFAULT_ROBOT, Recording.row(cells)));
        localizer.finish();
        return poses;
    }

    Laps laps(Path run) {
        return laps(run, localize(run.resolve("log.csv")));
    }

    /** The RMS distance of the visits to each checkpoint from their mean, with n - 1 for each. Visits before the robot is found are left out. */
    static Laps laps(Path run, List<Pose> all) {
        List<Pose> poses = placed(all);
        Track track = new Track(poses.stream()
                .map(pose -> new TrackPoint(pose.timeUs(), pose.xM(), pose.yM(), pose.yawRad()))
                .toList());
        Map<Double, List<Vector3>> visits = new TreeMap<>();
        Table.forEach(run.resolve("checkpoints.csv"), cells -> {
            TrackPoint at = track.at(cells.timeUs(), Long.MAX_VALUE);
            if (at != null) {
                visits.computeIfAbsent(cells.number("checkpoint"), key -> new ArrayList<>())
                        .add(new Vector3(at.xM(), at.yM(), 0));
            }
        });
        double squaresM2 = 0;
        int freedom = 0;
        for (List<Vector3> spot : visits.values()) {
            Vector3 meanM = Vector3.mean(spot);
            squaresM2 += spot.stream()
                    .mapToDouble(visit -> Math.pow(visit.minus(meanM).norm(), 2))
                    .sum();
            freedom += spot.size() - 1;
        }
        return new Laps(Math.sqrt(squaresM2 / freedom), lengthShare(poses), trackingShare(all));
    }

    static List<Pose> placed(List<Pose> poses) {
        return poses.stream()
                .filter(pose -> pose.status() != Status.INITIALIZING)
                .toList();
    }

    static double trackingShare(List<Pose> poses) {
        return poses.stream().filter(pose -> pose.status() == Status.TRACKING).count() / (double) poses.size();
    }

    /** Both paths are measured in steps of half a metre, which leaves the filter's jitter out. */
    static double lengthShare(List<Pose> poses) {
        double trackedM = 0;
        double wheelsM = 0;
        Pose last = poses.get(0);
        for (Pose pose : poses) {
            double stepM = Math.hypot(change(last, pose, Estimate.ODOM_X_M), change(last, pose, Estimate.ODOM_Y_M));
            if (stepM >= 0.5) {
                wheelsM += stepM;
                trackedM += Math.hypot(pose.xM() - last.xM(), pose.yM() - last.yM());
                last = pose;
            }
        }
        return trackedM / wheelsM;
    }

    private static double change(Pose from, Pose to, Estimate which) {
        return requireNonNull(to.estimates().get(which))
                - requireNonNull(from.estimates().get(which));
    }

    /** Of a run with no start pose, once it is found, after the turn and shift that fit it best to its truth. */
    double rigidRmsM(Path run) {
        Track truth = new Track(Recording.read(run).truth());
        List<RigidFit.Pair> pairs = new ArrayList<>();
        for (Pose pose : placed(localize(run.resolve("log.csv")))) {
            TrackPoint real = truth.at(pose.timeUs(), Long.MAX_VALUE);
            if (real != null) {
                pairs.add(new RigidFit.Pair(
                        new Vector3(pose.xM(), pose.yM(), 0), new Vector3(real.xM(), real.yM(), 0), 1));
            }
        }
        return Math.sqrt(pairs.stream()
                .mapToDouble(RigidFit.of(pairs)::chiSquare)
                .average()
                .orElse(Double.NaN));
    }
}
