package org.lodestream.benchmarks;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.lodestream.evaluation.Comparison;
import org.lodestream.evaluation.Miss;
import org.lodestream.evaluation.Score;
import org.lodestream.records.Estimate;
import org.lodestream.records.Event;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.Times;
import org.lodestream.records.TrackPoint;

/** Scores the poses and events of one run. Its robots are pooled. */
final class RunFigures {
    private static final Set<Event.Type> ALARMS =
            Set.of(Event.Type.SENSOR_FAULT, Event.Type.RELOCATED, Event.Type.FAULT);

    private RunFigures() {}

    static Map<Figure, Double> of(Map<String, Recording> robots, List<Pose> poses, List<Event> events) {
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        figures.put(Figure.TRACKING_SHARE, DrivenMap.trackingShare(poses));
        figures.put(Figure.ALARMS, (double)
                events.stream().filter(event -> ALARMS.contains(event.type())).count());
        List<Miss> misses = new ArrayList<>();
        robots.forEach((id, recording) -> {
            List<Pose> own =
                    poses.stream().filter(pose -> pose.robotId().equals(id)).toList();
            if (recording.truth().isEmpty()) {
                addWithoutTruth(recording, own, figures);
            } else {
                List<Miss> ownMisses = Comparison.of(own, recording.truth());
                misses.addAll(ownMisses);
                figures.merge(Figure.BEYOND_FIVE_SIGMA_S, beyondFiveSigmaS(own, ownMisses), Double::sum);
            }
        });
        if (!misses.isEmpty()) {
            Score score = Score.of(misses);
            figures.put(Figure.RMS_M, score.rmsM());
            figures.put(Figure.INSIDE_ELLIPSE_SHARE, score.insideEllipseShare());
            if (!Double.isNaN(score.heightRmsM())) {
                figures.put(Figure.HEIGHT_RMS_M, score.heightRmsM());
            }
        }
        return figures;
    }

    /** A path that has shrunk repeats well too, so its length is scored beside its repeatability. */
    private static void addWithoutTruth(Recording recording, List<Pose> poses, Map<Figure, Double> figures) {
        List<Pose> placed = DrivenMap.placed(poses);
        if (placed.isEmpty() || !placed.get(0).estimates().containsKey(Estimate.ODOM_X_M)) {
            return;
        }
        figures.put(Figure.PATH_OVER_WHEELS, DrivenMap.lengthShare(placed));
        if (Files.exists(recording.folder().resolve("checkpoints.csv"))) {
            figures.put(Figure.RMS_M, DrivenMap.laps(recording.folder(), poses).repeatabilityM());
        }
    }

    /** An instant of the truth stands for the time to its nearer neighbour, so that a gap in the truth does not count. */
    private static double beyondFiveSigmaS(List<Pose> poses, List<Miss> misses) {
        NavigableMap<Long, Pose> byTime = new TreeMap<>();
        poses.forEach(pose -> byTime.putIfAbsent(pose.timeUs(), pose));
        long totalUs = 0;
        for (int i = 0; i < misses.size() && misses.size() > 1; i++) {
            Miss miss = misses.get(i);
            if (miss.status() != Status.TRACKING) {
                continue;
            }
            Pose pose = requireNonNullElse(byTime.floorEntry(miss.timeUs()), byTime.firstEntry())
                    .getValue();
            TrackPoint real = new TrackPoint(miss.timeUs(), pose.xM() - miss.eastM(), pose.yM() - miss.northM(), 0);
            if (FaultTrial.sigmas(pose, real) > 5) {
                totalUs += Math.min(
                        i > 0 ? miss.timeUs() - misses.get(i - 1).timeUs() : Long.MAX_VALUE,
                        i + 1 < misses.size() ? misses.get(i + 1).timeUs() - miss.timeUs() : Long.MAX_VALUE);
            }
        }
        return Times.toSeconds(totalUs);
    }
}
