package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.records.Times;

/** Finds the sensor whose clock is off, from when each one saw the same turns. It runs before any sign or scale is judged. */
final class ClockChecks {
    /** The signs and units that a turn rate may have. */
    static final double[] GAINS = {1, -1, UnitChecks.RAD_PER_DEG, -UnitChecks.RAD_PER_DEG};

    private static final double MAX_DELAY_S = 2;
    private static final double MAX_SENSOR_OFFSET_S = 60;
    /** GPS time and TAI against UTC. */
    private static final List<Double> KNOWN_OFFSETS_S = List.of(18.0, 37.0);
    /** Two rates that share less of their variance than this say nothing of each other's clock. */
    private static final double MAX_UNEXPLAINED = 0.5;

    private ClockChecks() {}

    static void run(Diagnosis diagnosis) {
        Signals signals = new Signals(diagnosis);
        Series drive = diagnosis.drive();
        Series gyro = signals.gyro();
        Series fixes = signals.fixes();
        double gyroLagS = drive == null || gyro == null
                ? 0
                : lagS(
                        signals.wheelTurn(drive).smoothed(2),
                        signals.gyroTurn(gyro).smoothed(2));
        if (gyro != null) {
            gyro.shift(-gyroLagS);
        }
        double fixLagS = fixes == null ? 0 : fixLagS(signals, fixes);
        if (gyro != null) {
            gyro.shift(gyroLagS);
        }
        if (drive != null
                && gyroLagS != 0
                && fixLagS != 0
                && Math.abs(fixLagS - gyroLagS) < Math.min(1, Math.abs(gyroLagS) / 2)) {
            cure(diagnosis, drive, -gyroLagS, "the gyro and the fixes");
            return;
        }
        if (drive != null
                && Set.of(Sensor.PWM, Sensor.PWM4).contains(drive.sensor())
                && gyroLagS > 0
                && gyroLagS < MAX_DELAY_S) {
            // A body follows its motor commands late, and the gyro is not to blame for that.
            cure(diagnosis, drive, -gyroLagS, "the gyro's turns");
            fixLagS = fixes == null ? 0 : fixLagS(signals, fixes);
        } else if (gyro != null && gyroLagS != 0) {
            cure(diagnosis, gyro, gyroLagS, "the wheels");
        }
        if (fixes != null && fixLagS != 0) {
            cure(diagnosis, fixes, fixLagS, drive == null ? "the gyro" : "the wheels");
        }
    }

    private static double fixLagS(Signals signals, Series fixes) {
        Series drive = signals.diagnosis().drive();
        Series gyro = signals.gyro();
        PathFit path = signals.path(gyro != null ? gyro : drive);
        if (path == null || drive == null) {
            Sampled turn = gyro != null ? signals.gyroTurn(gyro) : drive != null ? signals.wheelTurn(drive) : null;
            // The track's turn is known only from leg to leg, which cannot show a short delay.
            double lagS = turn == null ? 0 : lagS(turn.smoothed(35), signals.courseTurn());
            return Math.abs(lagS) > MAX_DELAY_S ? lagS : 0;
        }
        Alignment best = Alignment.search(path, fixes.fromS() - drive.fromS(), GAINS);
        // Logs that never overlap fit nowhere, so the best of their lags must also beat its neighbours.
        boolean distinct = !Double.isNaN(path.at(0, 1).cost())
                || DoubleStream.of(-10, 10)
                        .allMatch(offS -> best.clearlyBeats(path.at(best.lagS() + offS, best.gain())));
        return distinct ? best.lagS() : 0;
    }

    private static double lagS(Sampled reference, Sampled other) {
        Alignment best = Alignment.search(
                (lagS, gain) -> reference.compare(other, lagS, gain), other.fromS() - reference.fromS(), 1, -1);
        return best.cost() < MAX_UNEXPLAINED ? best.lagS() : 0;
    }

    private static void cure(Diagnosis diagnosis, Series series, double measuredS, String against) {
        double lagS = KNOWN_OFFSETS_S.stream()
                .filter(known -> Math.abs(Math.abs(measuredS) - known) < 0.7)
                .findAny()
                .map(known -> Math.copySign(known, measuredS))
                .orElse(Math.rint(100 * measuredS) / 100);
        String problem = Text.format(
                "The %s readings are stamped %s s %s than %s show them to be%s.",
                Report.name(series.source()),
                Setting.number(Math.abs(lagS)),
                lagS > 0 ? "later" : "earlier",
                against,
                Math.abs(lagS) == KNOWN_OFFSETS_S.get(0) ? ", which is how far GPS time is from UTC" : "");
        LogScan log = series.log();
        List<Sensor> moved = log.timings().keySet().stream()
                .filter(sensor -> sharesDevice(sensor, series.source()))
                .toList();
        boolean ownLog = log.takesLayout()
                && log.ros() == null
                && Stream.of(diagnosis.drive(), diagnosis.series(Sensor.GYRO), new Signals(diagnosis).fixes())
                        .allMatch(other -> other == null
                                || other.equals(series)
                                || !other.log().equals(log));
        List<Setting> cure = new ArrayList<>();
        if (Math.abs(lagS) > MAX_DELAY_S && ownLog) {
            cure.addAll(diagnosis.shiftClock(log, -lagS));
        } else if (Math.abs(lagS) <= MAX_SENSOR_OFFSET_S) {
            moved.forEach(sensor -> diagnosis.shift(sensor, -lagS));
            moved.stream()
                    .map(sensor -> diagnosis.profileKey(
                            Report.section(sensor) + ".time_offset_s",
                            Setting.number(Times.toSeconds(diagnosis.profile().timeOffsetUs(sensor)) - lagS)))
                    .distinct()
                    .forEach(cure::add);
        } else {
            moved.forEach(sensor -> diagnosis.shift(sensor, -lagS));
            if (log.ros() != null) {
                cure.add(new Setting("ros.clock", "recorded"));
            }
        }
        diagnosis.cure(
                problem,
                cure.isEmpty()
                        ? "Convert its readings to a CSV log of their own, and give that log's time_s an offset under logs in the site file."
                        : "",
                cure);
    }

    private static boolean sharesDevice(Sensor one, Sensor other) {
        return Report.section(one).equals(Report.section(other)) || (one == Sensor.ACCEL && other == Sensor.GYRO);
    }
}
