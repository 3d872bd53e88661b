package org.lodestream.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.lodestream.geometry.Ellipse;
import org.lodestream.records.Angles;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.TrackPoint;

/**
 * Compares one robot's poses with its truth, unaligned, at every instant of the truth. An instant with no pose is
 * infinitely wrong, which is the only charge under which leaving poses out can never improve a score.
 */
public final class Comparison {

    /** Poses further apart than this many of their usual steps have one missing between them. */
    private static final double MAX_STEPS = 1.6;

    private static final long MAX_GAP_US = 2_000_000;

    /** At the two ends of a run, the nearest pose stands in for this long: a live topic lacks the last reorder delay. */
    private static final long END_GRACE_US = 350_000;

    private final List<Pose> poses;
    private final long[] timesUs;
    private final long maxGapUs;

    private Comparison(List<Pose> unsorted) {
        TreeMap<Long, Pose> byTime = new TreeMap<>();
        unsorted.forEach(pose -> byTime.putIfAbsent(pose.timeUs(), pose));
        poses = List.copyOf(byTime.values());
        timesUs = poses.stream().mapToLong(Pose::timeUs).toArray();
        long[] stepsUs = IntStream.range(1, timesUs.length)
                .mapToLong(i -> timesUs[i] - timesUs[i - 1])
                .sorted()
                .toArray();
        maxGapUs = stepsUs.length == 0 ? 0 : Math.min(MAX_GAP_US, (long) (MAX_STEPS * stepsUs[stepsUs.length / 2]));
    }

    public static List<Miss> of(List<Pose> poses, List<TrackPoint> truth) {
        return of(poses, truth, Map.of());
    }

    /** The levels are the truth's, by its times. */
    public static List<Miss> of(List<Pose> poses, List<TrackPoint> truth, Map<Long, String> levels) {
        Comparison comparison = new Comparison(poses);
        return truth.stream()
                .map(point -> comparison.at(point, levels.getOrDefault(point.timeUs(), "")))
                .toList();
    }

    private Miss at(TrackPoint truth, String level) {
        int found = Arrays.binarySearch(timesUs, truth.timeUs());
        int after = found >= 0 ? found : -found - 1;
        int before = found >= 0 ? found : after - 1;
        if (before < 0 || after == poses.size()) {
            int nearest = before < 0 ? after : before;
            if (poses.isEmpty()
                    || Math.abs(timesUs[nearest] - truth.timeUs()) > END_GRACE_US
                    || (before < 0 && poses.get(0).sequence() > 0)) {
                return Miss.noPose(truth.timeUs(), level);
            }
            return miss(poses.get(nearest), point(poses.get(nearest)), truth, level);
        }
        Pose from = poses.get(before);
        Pose to = poses.get(after);
        // Sequence numbers, where there are any, say for certain whether a pose is missing.
        boolean whole = (from.sequence() >= 0 && to.sequence() >= 0)
                ? to.sequence() - from.sequence() <= 1 && to.timeUs() - from.timeUs() <= MAX_GAP_US
                : to.timeUs() - from.timeUs() <= maxGapUs;
        if (!whole) {
            return Miss.noPose(truth.timeUs(), level);
        }
        // An instant between two poses counts as tracking only if both are.
        Pose judged = to.status() == Status.TRACKING || from.status() != Status.TRACKING ? from : to;
        return miss(judged, point(from).towards(point(to), truth.timeUs()), truth, level);
    }

    private static Miss miss(Pose pose, TrackPoint estimate, TrackPoint truth, String level) {
        double dx = truth.xM() - estimate.xM();
        double dy = truth.yM() - estimate.yM();
        double xx = pose.sigmaXM() * pose.sigmaXM();
        double yy = pose.sigmaYM() * pose.sigmaYM();
        double determinant = xx * yy - pose.covXyM2() * pose.covXyM2();
        // An ellipse on another floor cannot hold the truth.
        boolean otherLevel =
                !level.isEmpty() && !pose.level().isEmpty() && !pose.level().equals(level);
        boolean inside = !otherLevel
                && determinant > 0
                && yy * dx * dx - 2 * pose.covXyM2() * dx * dy + xx * dy * dy <= Ellipse.CHI_SQUARE_95 * determinant;
        return new Miss(
                truth.timeUs(),
                -dx,
                -dy,
                estimate.zM() - truth.zM(),
                Angles.wrap(estimate.yawRad() - truth.yawRad()),
                pose.sigmaXM(),
                pose.sigmaYM(),
                pose.sigmaYawRad(),
                inside,
                pose.status(),
                level.isEmpty() ? null : pose.level().equals(level));
    }

    private static TrackPoint point(Pose pose) {
        return new TrackPoint(pose.timeUs(), pose.xM(), pose.yM(), pose.zM(), pose.yawRad());
    }
}
