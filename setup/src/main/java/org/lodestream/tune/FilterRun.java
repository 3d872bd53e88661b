package org.lodestream.tune;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.lodestream.filter.Channel;
import org.lodestream.filter.InnovationListener;
import org.lodestream.filter.LearnedError;
import org.lodestream.filter.tuning.Tunable;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.Atlas;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.fusion.FusionState;
import org.lodestream.stage.pipeline.Stages;
import org.lodestream.stage.window.WindowState;
import org.lodestream.survey.DriveLog;

/** One drive, run through the filter under one site file: how well each reading was foretold, and what the filter learned. */
final class FilterRun {

    private static final int ESTIMATES = 10;

    /** The outage is 0 for the filter that had every reading, and otherwise numbers a wait of {@link Outages}. */
    record Series(Channel channel, int outage) {}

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
    final Set<HealthSource> sources = new HashSet<>();

    /** At even steps through the second half of the drive. */
    final List<Map<LearnedError, LearnedError.Value>> estimates = new ArrayList<>();

    final String profileName;
    final double seconds;
    final double turnedRad;

    /** A rough count of operations. Unlike a time, it is the same on every machine. */
    double work;

    private final Map<Series, Innovation> latest = new HashMap<>();
    private double share;
    private int states;

    FilterRun(Site site, Atlas atlas, DriveLog drive) {
        Robot robot = drive.robot(site, pose -> {});
        profileName = robot.profile().name();
        Stages stages = Stages.of(site, atlas);
        List<Tick> ticks = stages.reckon(robot, drive.batches());
        ticks.stream()
                .flatMap(tick -> tick.samples().stream())
                .map(sample -> HealthSource.of(sample.sensor()))
                .filter(Objects::nonNull)
                .forEach(sources::add);
        seconds = ticks.stream().mapToDouble(tick -> tick.increment().dtS).sum();
        turnedRad = ticks.stream()
                .mapToDouble(tick -> Math.abs(tick.increment().turnRad))
                .sum();
        run(stages, robot, ticks, atlas.byLevel(MagneticMap.class).isEmpty() ? 0 : 5000);
    }

    private void run(Stages stages, Robot robot, List<Tick> ticks, double windowWork) {
        Tunable.Outage outage = Tunables.outage(sources);
        Outages outages = outage == null
                ? null
                : new Outages(stages.fusion(), robot, outage, wait -> listener(wait, outage.channels()::contains));
        InnovationListener listener = listener(0, channel -> true);
        WindowState window = stages.window().newState();
        FusionState fusion = stages.fusion().newState();
        for (Tick tick : ticks) {
            share += seconds > 0 ? tick.increment().dtS / seconds : 0;
            Ticks one = new Ticks(robot.id());
            one.list().add(tick);
            fusion.reportTo(listener);
            window = stages.window().run(window, one, robot);
            fusion = stages.fusion().run(fusion, one, robot);
            int copies = outages == null ? 0 : outages.follow(fusion, one);
            work += windowWork + (1 + copies) * (1000 + 40.0 * states);
            if (share >= 0.54 + 0.5 * estimates.size() / ESTIMATES) {
                estimates.add(stages.fusion().learned(fusion, robot.profile()));
            }
        }
    }

    private InnovationListener listener(int outage, Predicate<Channel> wanted) {
        return (channel, rows, nis, logDeterminant, size) -> {
            states = size;
            work += 2000 + 2.0 * size * size;
            if (Double.isFinite(nis + logDeterminant) && wanted.test(channel)) {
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
