package org.lodestream.tune;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.lodestream.filter.Audit;
import org.lodestream.fusion.FusionState;
import org.lodestream.magnetic.WindowState;
import org.lodestream.pipeline.Stages;
import org.lodestream.records.Sensor;
import org.lodestream.records.Source;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.Atlas;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.Ticks;
import org.lodestream.survey.DriveLog;

/** One drive, run through the filter under one site file: how well each reading was foretold, and what the filter learned. */
final class Rehearsal {
    private static final double[] GNSS_WAITS_S = {12, 36};
    private static final double[] MARKER_WAITS_S = {3, 6};
    private static final Set<Audit.Channel> WITHHELD =
            Set.of(Audit.Channel.GNSS, Audit.Channel.GNSS_HEIGHT, Audit.Channel.MARKER);
    private static final int LESSONS = 10;

    /** The outage is 0 for the filter that had every reading, and otherwise numbers a wait of {@link Outages}. */
    record Series(Audit.Channel channel, int outage) {}

    /** The share is how far through the drive's time it came. */
    record Innovation(
            Series series,
            int rows,
            double nis,
            double nisBefore,
            double nisTwoBefore,
            double logDeterminant,
            double share) {}

    final List<Innovation> innovations = new ArrayList<>();
    final Set<Source> sources = EnumSet.noneOf(Source.class);

    /** At even steps through the second half of the drive. */
    final List<Map<Audit.Learned, Audit.Guess>> lessons = new ArrayList<>();

    final String profileName;
    final double seconds;
    final double turnedRad;

    /** A rough count of operations. Unlike a time, it is the same on every machine. */
    double work;

    private final Map<Series, Innovation> latest = new HashMap<>();
    private double share;
    private int states;

    Rehearsal(Site site, Atlas atlas, DriveLog drive) {
        Robot robot = drive.robot(site, pose -> {});
        profileName = robot.profile().name();
        Stages stages = Stages.of(site, atlas);
        List<Tick> ticks = stages.reckon(robot, drive.batches());
        ticks.stream()
                .flatMap(tick -> tick.samples().stream())
                .map(sample -> Source.of(sample.sensor()))
                .filter(Objects::nonNull)
                .forEach(sources::add);
        seconds = ticks.stream().mapToDouble(tick -> tick.increment().dtS).sum();
        turnedRad = ticks.stream()
                .mapToDouble(tick -> Math.abs(tick.increment().turnRad))
                .sum();
        run(stages, robot, ticks, atlas.magnetic().isEmpty() ? 0 : 5000);
    }

    private void run(Stages stages, Robot robot, List<Tick> ticks, double windowWork) {
        Outages outages = sources.contains(Source.GNSS)
                ? new Outages(stages.fusion(), robot, Sensor.GNSS, GNSS_WAITS_S, this::audit)
                : sources.containsAll(Set.of(Source.CAMERA, Source.DRIVE))
                        ? new Outages(stages.fusion(), robot, Sensor.MARKER, MARKER_WAITS_S, this::audit)
                        : null;
        Audit audit = audit(0);
        WindowState window = stages.window().newState();
        FusionState fusion = stages.fusion().newState();
        for (Tick tick : ticks) {
            share += seconds > 0 ? tick.increment().dtS / seconds : 0;
            Ticks one = new Ticks(robot.id());
            one.list().add(tick);
            fusion.reportTo(audit);
            window = stages.window().run(window, one, robot);
            fusion = stages.fusion().run(fusion, one, robot);
            int copies = outages == null ? 0 : outages.follow(fusion, one);
            work += windowWork + (1 + copies) * (1000 + 40.0 * states);
            if (share >= 0.54 + 0.5 * lessons.size() / LESSONS) {
                lessons.add(stages.fusion().learned(fusion, robot.profile()));
            }
        }
    }

    private Audit audit(int outage) {
        return (channel, rows, nis, logDeterminant, size) -> {
            states = size;
            work += 2000 + 2.0 * size * size;
            if (Double.isFinite(nis + logDeterminant) && (outage == 0 || WITHHELD.contains(channel))) {
                Series series = new Series(channel, outage);
                Innovation last = latest.get(series);
                Innovation next = new Innovation(
                        series,
                        rows,
                        nis,
                        last == null ? 0 : last.nis,
                        last == null ? 0 : last.nisBefore,
                        logDeterminant,
                        share);
                latest.put(series, next);
                innovations.add(next);
            }
        };
    }
}
