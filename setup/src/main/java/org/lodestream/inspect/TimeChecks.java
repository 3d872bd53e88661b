package org.lodestream.inspect;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.lodestream.layout.Units;
import org.lodestream.odometry.DeadReckoning;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;

/** Checks the unit of each log's time, and that the sensors share a clock. */
final class TimeChecks {
    private static final double[] UNITS_S = {1, 1e-3, 1e-6, 1e-9};

    /** No robot reads its motion or the field less often, and no log of anything else is sparser than the second. */
    private static final double MAX_MOTION_STEP_S = 2.5;

    private static final double MAX_OTHER_STEP_S = 50;
    static final Set<Sensor> MOTION = Stream.concat(DeadReckoning.SENSORS.stream(), Stream.of(Sensor.ACCEL))
            .collect(Collectors.toCollection(() -> EnumSet.noneOf(Sensor.class)));

    private TimeChecks() {}

    static void unit(Diagnosis diagnosis, LogScan log) {
        double step = log.timings().values().stream()
                .mapToDouble(Timing::usualStep)
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
        double time = Series.quantile(log.timings().values().stream().mapToDouble(Timing::first), 0.5);
        double maxStepS = !Collections.disjoint(MOTION, log.timings().keySet())
                        || log.timings().containsKey(Sensor.MAGNETOMETER)
                ? MAX_MOTION_STEP_S
                : log.timings().keySet().equals(Set.of(Sensor.FIX)) ? Double.POSITIVE_INFINITY : MAX_OTHER_STEP_S;
        // A date of this century says more than the step does.
        double unitS = DoubleStream.concat(
                        DoubleStream.of(UNITS_S)
                                .filter(each -> time * each > 9e8
                                        && time * each < 3.7e9
                                        && !(step * each > maxStepS)
                                        && !(step * each < 1e-4)),
                        DoubleStream.of(UNITS_S).filter(each -> !(step * each > maxStepS)))
                .findFirst()
                .orElse(1);
        log.finish(unitS);
        if (unitS != 1) {
            diagnosis.cure(
                    Text.format(
                            "The time of %s is not in seconds: it starts at %s and steps by %s, which fits %s.",
                            log.file(),
                            Setting.number(time),
                            Setting.number(step),
                            requireNonNull(Units.name("time_s", unitS))),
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

    static void clocks(Diagnosis diagnosis) {
        Series motion = diagnosis.series(MOTION.toArray(Sensor[]::new));
        for (Sensor sensor : Sensor.ALL) {
            Series other = diagnosis.series(sensor);
            if (motion != null
                    && other != null
                    && sensor != Sensor.FIX
                    && !other.log().isSurvey()) {
                double apartS = Math.max(startS(other) - endS(motion), startS(motion) - endS(other));
                if (apartS > 60) {
                    diagnosis.warn(
                            Text.format(
                                    "The %s and the %s never overlap: they start %.0f s apart.",
                                    Report.name(sensor),
                                    Report.name(motion.sensor()),
                                    Math.abs(startS(other) - startS(motion))),
                            other.log().ros() != null
                                    ? "If a driver stamps by its own clock, set ros.clock to recorded."
                                    : "If their clocks differ, give one log's time_s an offset under logs in the site file.");
                }
            }
        }
    }

    private static double startS(Series series) {
        return requireNonNull(series.log().timings().get(series.sensor())).first()
                * series.log().secondsPerUnit();
    }

    private static double endS(Series series) {
        return requireNonNull(series.log().timings().get(series.sensor())).last()
                * series.log().secondsPerUnit();
    }
}
