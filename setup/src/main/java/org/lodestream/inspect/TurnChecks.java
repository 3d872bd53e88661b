package org.lodestream.inspect;

import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;

/** Compares the turn that the gyro, the wheels and the track of fixes each show. The clocks have been put right before. */
final class TurnChecks {
    private static final double CLEAR_CORRELATION = 0.5;
    private static final int MIN_PAIRS = 12;
    /** The filter learns a smaller error of the gyro's scale by itself, or bears it. */
    private static final double MAX_SCALE_ERROR = 0.2;

    /** Of y against x. Both are NaN with too few pairs. */
    private record Line(double slope, double correlation) {
        static Line of(Stream<double[]> given) {
            List<double[]> pairs =
                    given.filter(pair -> Double.isFinite(pair[0] + pair[1])).toList();
            if (pairs.size() < MIN_PAIRS) {
                return new Line(Double.NaN, Double.NaN);
            }
            double[] x = centred(pairs, 0);
            double[] y = centred(pairs, 1);
            double xy = MathArrays.linearCombination(x, y);
            double xx = MathArrays.linearCombination(x, x);
            return new Line(xy / xx, xy / Math.sqrt(xx * MathArrays.linearCombination(y, y)));
        }

        private static double[] centred(List<double[]> pairs, int index) {
            double mean =
                    pairs.stream().mapToDouble(pair -> pair[index]).average().orElseThrow();
            return pairs.stream().mapToDouble(pair -> pair[index] - mean).toArray();
        }
    }

    private TurnChecks() {}

    static boolean gyroAgreesWithWheels(Diagnosis diagnosis) {
        return gyroByWheels(diagnosis).correlation > CLEAR_CORRELATION;
    }

    static void run(Diagnosis diagnosis) {
        Signals signals = new Signals(diagnosis);
        Series gyro = signals.gyro();
        Series drive = diagnosis.drive();
        double gyroGain = gyro == null ? Double.NaN : gainByTrack(signals, gyro);
        double wheelGain = drive == null ? Double.NaN : gainByTrack(signals, drive);
        boolean opposed = gyroByWheels(diagnosis).correlation < -CLEAR_CORRELATION;
        if (drive != null && (wheelGain < 0 || (opposed && gyroGain > 0))) {
            String problem = "The wheels turn against the track of the fixes.";
            if (drive.sensor() == Sensor.TWIST) {
                diagnosis.cure(problem, "", diagnosis.rescale(drive, -1, 0, "yaw_rate_radps"));
            } else {
                diagnosis.cure(problem, "Left and right are swapped.", diagnosis.swapSides(drive));
            }
            opposed = false;
        }
        if (gyro != null && (opposed || gyroGain < 0)) {
            diagnosis.cure(
                    "The gyro's sign disagrees with " + (opposed ? "the wheels" : "the track of the fixes")
                            + ". A left turn must read positive.",
                    opposed && !(gyroGain < 0) ? "If the gyro does, the wheels are swapped instead." : "",
                    diagnosis.rescale(gyro, -1, 0));
        }
        if (gyro != null && Math.abs(Math.abs(gyroGain) - 1) > MAX_SCALE_ERROR) {
            boolean degrees = Math.abs(Math.abs(gyroGain) / UnitChecks.RAD_PER_DEG - 1) < MAX_SCALE_ERROR;
            diagnosis.cure(
                    Text.format(
                            "The gyro reads %.2f times the turn of the track of the fixes%s.",
                            1 / Math.abs(gyroGain), degrees ? ": it is in degrees" : ""),
                    "",
                    diagnosis.rescale(
                            gyro, degrees ? UnitChecks.RAD_PER_DEG : Math.rint(1e4 * Math.abs(gyroGain)) / 1e4, 0));
        }
        if (gyro != null && drive != null && gyroAgreesWithWheels(diagnosis)) {
            compareSizes(diagnosis, gyro, drive);
        }
    }

    /** What the sensor's turn must be multiplied by to follow the fixes, or NaN if they do not clearly tell. */
    private static double gainByTrack(Signals signals, Series turning) {
        PathFit path = signals.path(turning);
        double gain = path == null ? Double.NaN : gainByPath(path);
        if (!Double.isNaN(gain)) {
            return gain;
        }
        Sampled turn =
                (turning.sensor() == Sensor.GYRO ? signals.gyroTurn(turning) : signals.wheelTurn(turning)).smoothed(35);
        Sampled course = signals.courseTurn();
        return DoubleStream.of(1, -1)
                .filter(sign -> turn.compare(course, 0, sign).cost() < 1 - CLEAR_CORRELATION * CLEAR_CORRELATION
                        && (sign > 0 || path == null || !path.at(0, 1).clearlyBeats(path.at(0, -1))))
                .findAny()
                .orElse(Double.NaN);
    }

    private static double gainByPath(PathFit path) {
        Alignment plain = path.at(0, 1);
        Alignment best = plain;
        for (double unit : ClockChecks.GAINS) {
            for (int step = -40; step <= 40; step++) {
                best = best.orBetter(path.at(0, unit * Math.pow(2, step / 25.0)));
            }
        }
        // A path that fits no better than a straight line does has its fault elsewhere.
        if (!(best.clearlyBeats(path.at(0, 0))
                && best.cost() < 0.6 * path.at(0, 0).cost())) {
            return Double.NaN;
        }
        Alignment signed = path.at(0, Math.signum(best.gain()));
        return best.clearlyBeats(signed) && best.cost() < 0.6 * signed.cost()
                ? best.gain()
                : signed.gain() > 0 || signed.clearlyBeats(plain) ? signed.gain() : Double.NaN;
    }

    private static void compareSizes(Diagnosis diagnosis, Series gyro, Series drive) {
        Double trackM = diagnosis.profile().drive().trackM();
        Line line = gyroByWheels(diagnosis);
        boolean twist = drive.sensor() == Sensor.TWIST;
        if ((!twist && drive.sensor() != Sensor.WHEELS) || !diagnosis.knowsWheelUnit()) {
            return;
        }
        // With no track stated, one of about half a metre serves to tell degrees from radians.
        double ratio = line.slope * (twist ? 1 : Objects.requireNonNullElse(trackM, 0.5));
        if (ratio > 10) {
            diagnosis.cure(
                    Text.format("The gyro turns %.0f times as fast as the wheels: it is in degrees.", ratio),
                    "",
                    diagnosis.rescale(gyro, UnitChecks.RAD_PER_DEG, 0));
        } else if (ratio < 0.05 && twist) {
            diagnosis.cure(
                    Text.format("The wheels turn %.0f times as fast as the gyro: they are in degrees.", 1 / ratio),
                    "",
                    diagnosis.rescale(drive, UnitChecks.RAD_PER_DEG, 0, "yaw_rate_radps"));
        }
        double slope = gyroByWheels(diagnosis).slope;
        double efficiency = slope * (twist || trackM == null ? 1 : trackM);
        if (!twist && trackM == null) {
            if (slope > 0.1 && slope < 50) {
                diagnosis.cure(
                        "The wheels need a track; this one, with any skid, fits the gyro.",
                        "",
                        List.of(diagnosis.profileKey("drive.track_m", Setting.rounded(1 / slope, 3))));
            }
        } else if (line.correlation > 0.85
                && efficiency > 0.1
                && efficiency < 2
                && Math.abs(efficiency - diagnosis.profile().drive().turnEfficiency())
                        > diagnosis.profile().drive().turnEfficiencySigma()) {
            diagnosis.cure(
                    Text.format("By the gyro, the body makes %.0f %% of the wheels' turn.", 100 * efficiency),
                    "",
                    List.of(diagnosis.profileKey("drive.turn_efficiency", Setting.rounded(efficiency, 2))));
        }
    }

    private static Line gyroByWheels(Diagnosis diagnosis) {
        Series gyro = diagnosis.series(Sensor.GYRO);
        Series drive = diagnosis.drive();
        return Line.of(
                gyro == null || drive == null
                        ? Stream.empty()
                        : drive.points().stream().map(point ->
                                new double[] {wheelTurn(drive, point), gyro.at(point.timeS(), gyroTurn(diagnosis))}));
    }

    static ToDoubleFunction<Series.Point> gyroTurn(Diagnosis diagnosis) {
        return point -> diagnosis.sensorToBody(Sensor.GYRO).row2().dot(point.vector());
    }

    /** A twist's turn, or the right side less the left in their own unit. */
    static double wheelTurn(Series drive, Series.Point point) {
        return switch (drive.sensor()) {
            case TWIST -> point.value("yaw_rate_radps");
            case WHEELS -> point.value("wheel_right_mps") - point.value("wheel_left_mps");
            case PWM4 ->
                point.value("pwm_3_pct")
                        + point.value("pwm_4_pct")
                        - point.value("pwm_1_pct")
                        - point.value("pwm_2_pct");
            default -> point.value("pwm_right_pct") - point.value("pwm_left_pct");
        };
    }
}
