package org.lodestream.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lodestream.api.Localizer;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Estimate;
import org.lodestream.records.Event;
import org.lodestream.records.Health;
import org.lodestream.records.Listener;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.records.Times;
import org.lodestream.records.Track;
import org.lodestream.records.TrackPoint;
import org.lodestream.site.Site;

/** One robot's run on its site, into which faults are injected, and what it gave without any. */
final class FaultTrial {
    static final double FAULT_S = 20;
    static final double WRONG_M = 2;

    /** The time that a robot has to recover, the last part of which is judged. */
    private static final double AFTER_S = 60;

    private static final double JUDGED_S = 10;
    private static final double REST_MPS = 0.02;

    /**
     * What one injection led to.
     *
     * @param wrongS the time spent tracking while further off than the clean run was, by over {@link #WRONG_M}
     * @param sureS the part of that time in which the truth also lay beyond three sigma
     * @param beyondShare of the poses that were not lost, from the fault's start, those with the truth beyond five sigma
     * @param harmful the truth left five sigma, or three while the pose was wrong
     */
    record Result(
            double wrongS,
            double sureS,
            double beyondShare,
            boolean harmful,
            boolean named,
            boolean recovered,
            List<Event> events) {
        boolean safe() {
            return wrongS <= 1;
        }

        boolean honest() {
            return beyondShare < 0.05;
        }
    }

    /** The poses and events of one run. */
    record Heard(List<Pose> poses, List<Event> events) implements Listener {
        @Override
        public void pose(Pose pose) {
            poses.add(pose);
        }

        @Override
        public void event(Event event) {
            events.add(event);
        }
    }

    final String name;
    final Heard clean;
    private final Site site;
    private final Recording run;
    private final String robotId;
    private final Track truth;
    private final NavigableMap<Long, Pose> cleanPoses = new TreeMap<>();

    FaultTrial(String name, Site site, Recording run, String robotId) {
        this.name = name;
        this.site = site;
        this.run = run;
        this.robotId = robotId;
        truth = new Track(run.truth());
        clean = hear(run.log(), Long.MAX_VALUE);
        clean.poses.forEach(pose -> cleanPoses.put(pose.timeUs(), pose));
    }

    /** The sources that the clean run reports on, and that it reads often enough to spoil. */
    List<HealthSource> sources() {
        Map<HealthSource, Long> readings = run.log().stream()
                .flatMap(row -> row.samples().stream())
                .map(sample -> HealthSource.of(sample.sensor()))
                .filter(Objects::nonNull)
                .collect(Collectors.groupingBy(source -> source, Collectors.counting()));
        Set<String> reported = clean.poses.stream()
                .flatMap(pose -> Health.parse(pose.health()).stream())
                .map(Health::source)
                .collect(Collectors.toSet());
        return HealthSource.all().stream()
                .filter(source -> reported.contains(source.label()) && readings.getOrDefault(source, 0L) > FAULT_S)
                .toList();
    }

    /** Seeded moments at which the clean run is tracking: so many on the move, and one at rest if the run has any. */
    List<Long> moments(int moving, long seed) {
        long firstUs = cleanPoses.firstKey();
        double spanS = Times.toSeconds(cleanPoses.lastKey() - firstUs);
        long fromUs = firstUs + Times.toMicros(Math.min(25, spanS / 4));
        long toUs = firstUs + Times.toMicros(Math.min(300, spanS - FAULT_S - Math.min(AFTER_S, spanS / 3)));
        List<Pose> poses = new ArrayList<>(
                cleanPoses.subMap(fromUs, Math.max(fromUs, toUs)).values());
        poses.removeIf(pose -> pose.status() != Status.TRACKING);
        Collections.shuffle(poses, new Random(seed));
        Map<Boolean, List<Long>> byRest = poses.stream()
                .collect(Collectors.partitioningBy(
                        pose -> Math.abs(pose.estimates().getOrDefault(Estimate.SPEED_MPS, 0.0)) < REST_MPS,
                        Collectors.mapping(Pose::timeUs, Collectors.toList())));
        return Stream.concat(
                        requireNonNull(byRest.get(false)).stream().limit(moving),
                        requireNonNull(byRest.get(true)).stream().limit(1))
                .toList();
    }

    Result inject(HealthSource source, Fault fault, long fromUs) {
        long toUs = fromUs + Times.toMicros(FAULT_S);
        long endUs = Math.min(cleanPoses.lastKey(), toUs + Times.toMicros(AFTER_S));
        Heard heard = hear(new Injection(source, fault, fromUs, toUs).into(run.log()), endUs);
        double wrongS = 0;
        double sureS = 0;
        int believed = 0;
        int beyond = 0;
        boolean harmful = false;
        boolean recovered = false;
        long beforeUs = fromUs;
        for (Pose pose : heard.poses) {
            TrackPoint real = truth.at(pose.timeUs(), Long.MAX_VALUE);
            if (pose.timeUs() < fromUs || real == null) {
                continue;
            }
            Pose sound = requireNonNull(cleanPoses.floorEntry(pose.timeUs())).getValue();
            boolean wrong = errorM(pose, real) > WRONG_M + errorM(sound, real);
            boolean placed = pose.status() == Status.TRACKING || pose.status() == Status.COASTING;
            boolean outside = placed && sigmas(pose, real) > 5 && sigmas(sound, real) <= 5;
            double stepS = wrong && pose.status() == Status.TRACKING ? Times.toSeconds(pose.timeUs() - beforeUs) : 0;
            wrongS += stepS;
            sureS += sigmas(pose, real) > 3 ? stepS : 0;
            believed += placed ? 1 : 0;
            beyond += outside ? 1 : 0;
            harmful |= outside || (wrong && sigmas(pose, real) > 3);
            recovered |= Times.toSeconds(endUs - pose.timeUs()) < JUDGED_S
                    && (!wrong || sigmas(pose, real) <= 3)
                    && (pose.status() == Status.TRACKING || pose.status() == sound.status());
            beforeUs = pose.timeUs();
        }
        List<Event> events =
                heard.events.stream().filter(event -> event.timeUs() >= fromUs).toList();
        boolean named = events.stream()
                .anyMatch(event -> event.type() == Event.Type.SENSOR_FAULT
                        && source.label().equals(event.sensorName()));
        return new Result(wrongS, sureS, beyond / Math.max(1.0, believed), harmful, named, recovered, events);
    }

    private Heard hear(List<Row> log, long untilUs) {
        Heard heard = new Heard(new ArrayList<>(), new ArrayList<>());
        Localizer localizer = new Localizer(site, heard);
        Stream.concat(run.start().stream(), log.stream())
                .filter(row -> row.timeUs() <= untilUs)
                .forEach(row -> localizer.accept(robotId, row));
        localizer.finish();
        return heard;
    }

    private static double errorM(Pose pose, TrackPoint real) {
        return Math.hypot(pose.xM() - real.xM(), pose.yM() - real.yM());
    }

    /** The Mahalanobis distance. */
    static double sigmas(Pose pose, TrackPoint real) {
        double dx = pose.xM() - real.xM();
        double dy = pose.yM() - real.yM();
        double xx = pose.sigmaXM() * pose.sigmaXM();
        double yy = pose.sigmaYM() * pose.sigmaYM();
        return Math.sqrt((yy * dx * dx - 2 * pose.covXyM2() * dx * dy + xx * dy * dy)
                / (xx * yy - pose.covXyM2() * pose.covXyM2()));
    }
}
