package org.lodestream.inspect;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.layout.Units;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.site.Site;
import org.lodestream.stage.odometry.DeadReckoning;

/** Checks the unit of each log's time, and the order in which rows are written. */
final class TimeChecks {
    private static final double[] UNITS_S = {1, 1e-3, 1e-6, 1e-9, 1e3, 1e6};
    /** No robot reads its motion or the field less often, and no log of anything else is sparser than the second. */
    private static final double MAX_MOTION_STEP_S = 2.5;

    private static final double MAX_OTHER_STEP_S = 25;
    private static final double MAX_DELAY_S = 50;
    private static final double MAX_GAP_S = 1000;

    static final Set<Sensor> MOTION = Stream.concat(DeadReckoning.SENSORS.stream(), Stream.of(Sensor.ACCEL))
            .collect(Collectors.toCollection(() -> EnumSet.noneOf(Sensor.class)));

    private TimeChecks() {}

    /** The logs of motion are settled first, since their rates are the better known. The others should then overlap them. */
    static void units(Diagnosis diagnosis) {
        List<LogScan> settled = new ArrayList<>();
        diagnosis.logs().stream()
                .sorted(Comparator.comparing(
                        log -> Collections.disjoint(MOTION, log.timings().keySet())))
                .forEach(log -> {
                    unit(diagnosis, log, settled);
                    settled.add(log);
                });
    }

    private static void unit(Diagnosis diagnosis, LogScan log, List<LogScan> settled) {
        double step = log.timings().values().stream()
                .mapToDouble(Timing::usualStep)
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
        double time = Series.quantile(log.timings().values().stream().mapToDouble(Timing::first), 0.5);
        // A tracker may be as sparse as it likes, if its seconds are a date or its format fixes them.
        boolean surelySeconds = !log.takesLayout()
                || (time > 9e8
                        && time < 3.7e9
                        && step < 3600
                        && log.timings().keySet().equals(Set.of(Sensor.GNSS)));
        double[] possible = DoubleStream.of(UNITS_S)
                .filter(each -> !surelySeconds && isPossible(log, step, each))
                .toArray();
        // A date of this century says more than the step does.
        double unitS = Stream.<DoublePredicate>of(
                        each -> time * each > 9e8 && time * each < 3.7e9,
                        each -> settled.stream().anyMatch(other -> spansAlike(log, each, other)),
                        each -> true)
                .flatMapToDouble(test -> DoubleStream.of(possible).filter(test))
                .findFirst()
                .orElse(1);
        log.finish(unitS);
        if (unitS != 1) {
            diagnosis.cure(
                    Text.format(
                            "The time of %s is not in seconds: it starts at %s and steps by %s, which %s.",
                            log.file(),
                            Setting.number(time),
                            Setting.rounded(step, 9),
                            unitS > 1
                                    ? Text.format("is %,.0f times too small for its sensors", unitS)
                                    : "fits " + Units.name("time_s", unitS)),
                    "",
                    diagnosis.rescale(log, "time_s", unitS, 0));
        }
        if (!log.names().contains("time_s")
                && !Set.of(Sensor.FIX).containsAll(log.timings().keySet())) {
            diagnosis.warn(log.file() + " has no time_s.", "Name its column of time under logs in the site file.");
        }
        if (log.timings().values().stream()
                .anyMatch(timing -> timing.backwards() > Math.max(2, timing.readings() / 10))) {
            diagnosis.warn(
                    "The time of " + log.file() + " often steps back.",
                    "Sort the rows by time, or give each robot a robot_id.");
        }
    }

    private static boolean isPossible(LogScan log, double step, double unitS) {
        Set<Sensor> sensors = log.timings().keySet();
        double maxStepS = !Collections.disjoint(MOTION, sensors) || sensors.contains(Sensor.MAGNETOMETER)
                ? MAX_MOTION_STEP_S
                : sensors.equals(Set.of(Sensor.FIX)) ? Double.POSITIVE_INFINITY : MAX_OTHER_STEP_S;
        Timing gnss = log.timings().get(Sensor.GNSS);
        // Stamps may come in bunches, so a rate is too high only if it is so on average.
        return !(step * unitS > maxStepS)
                && (gnss == null || !(gnss.usualStep() * unitS > 8 * MAX_OTHER_STEP_S))
                && log.timings().entrySet().stream()
                        .noneMatch(each -> each.getValue().meanStep() * unitS < minStepS(each.getKey(), log));
    }

    /** Of the fastest such sensor that a robot may have. A logger may repeat a fix in each row of a faster sensor. */
    private static double minStepS(Sensor sensor, LogScan log) {
        ColumnSample latitudes = log.columns().get("lat_deg");
        return switch (sensor) {
            case GNSS ->
                latitudes != null && latitudes.distinct() > latitudes.texts().size() / 2 ? 0.003 : 1e-4;
            case GYRO, ACCEL, MARKER, HALL -> 1.1e-4;
            default -> 4e-4;
        };
    }

    private static boolean spansAlike(LogScan log, double unitS, LogScan other) {
        DoubleSummaryStatistics own = span(log, unitS);
        DoubleSummaryStatistics theirs = span(other, other.secondsPerUnit());
        double sharedS = Math.min(own.getMax(), theirs.getMax()) - Math.max(own.getMin(), theirs.getMin());
        return sharedS > Math.max(own.getMax() - own.getMin(), theirs.getMax() - theirs.getMin()) / 4;
    }

    /** In seconds. */
    static DoubleSummaryStatistics span(LogScan log, double unitS) {
        return log.timings().values().stream()
                .flatMapToDouble(timing -> DoubleStream.of(timing.first(), timing.last()))
                .filter(Double::isFinite)
                .map(time -> time * unitS)
                .summaryStatistics();
    }

    /** Call it once the clocks have been compared. */
    static void order(Diagnosis diagnosis) {
        Series motion = diagnosis.series(MOTION.toArray(Sensor[]::new));
        for (Sensor sensor : Sensor.ALL) {
            Series other = diagnosis.series(sensor);
            if (motion != null
                    && other != null
                    && sensor != Sensor.FIX
                    && Math.max(other.fromS() - endS(motion), motion.fromS() - endS(other)) > 60) {
                diagnosis.warn(
                        Text.format(
                                "The %s and the %s never overlap: they start %.0f s apart.",
                                Report.name(sensor),
                                Report.name(motion.sensor()),
                                Math.abs(other.fromS() - motion.fromS())),
                        other.log().ros() != null
                                ? "If a driver stamps by its own clock, set ros.clock to recorded."
                                : "If their clocks differ, give one log's time_s an offset under logs in the site file.");
            }
        }
        lateness(diagnosis);
        sparseness(diagnosis, motion != null ? motion : diagnosis.series(Sensor.GNSS));
    }

    private static void lateness(Diagnosis diagnosis) {
        boolean current = diagnosis.site().output().timing() == Site.Timing.CURRENT;
        double delayS = Times.toSeconds(diagnosis.site().settled().time().reorderDelayUs());
        for (LogScan log : diagnosis.logs()) {
            for (Sensor sensor : log.timings().keySet()) {
                double lateS = log.lateness().quantile(sensor, 0.98) * log.secondsPerUnit();
                if (log.lateness().quantile(sensor, 0.9) * log.secondsPerUnit() > delayS + 1e-6
                        && lateS <= MAX_DELAY_S) {
                    delayS = Math.ceil(11 * lateS + 0.5) / 10;
                    List<Setting> cure = new ArrayList<>(List.of(
                            new Setting(current ? "time.max_late_s" : "time.reorder_delay_s", Setting.number(delayS))));
                    if (!current && Times.toSeconds(diagnosis.site().time().maxGapUs()) <= delayS) {
                        cure.add(new Setting("time.max_gap_s", Setting.number(2 * delayS)));
                    }
                    diagnosis.cure(
                            Text.format(
                                    "The %s readings of %s are written up to %.2f s after later rows, and are dropped as late.",
                                    Report.name(sensor), log.file(), lateS),
                            current
                                    ? "The filter then goes back that far for them."
                                    : "Every pose then waits that long.",
                            cure);
                }
            }
        }
    }

    private static void sparseness(Diagnosis diagnosis, @Nullable Series pace) {
        double stepS = pace == null
                ? Double.NaN
                : timing(pace).usualStep() * pace.log().secondsPerUnit();
        if (1.4 * stepS > Times.toSeconds(diagnosis.site().time().maxGapUs()) && stepS <= MAX_GAP_S) {
            diagnosis.cure(
                    Text.format("Rows come only every %.1f s, so each would count as a gap.", stepS),
                    "",
                    List.of(new Setting("time.max_gap_s", Setting.rounded(3.5 * stepS, 0))));
        }
    }

    /** A series may hold only the start of its log. */
    private static double endS(Series series) {
        return series.fromS()
                + (timing(series).last() - timing(series).first())
                        * series.log().secondsPerUnit();
    }

    private static Timing timing(Series series) {
        return requireNonNull(series.log().timings().get(series.source()));
    }
}
