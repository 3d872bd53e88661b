package org.lodestream.inspect;

import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;
import org.lodestream.records.Angles;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;

/** Compares the turn that the gyro, the wheels and the GNSS track each show. */
final class TurnChecks {
    private static final double CLEAR_CORRELATION = 0.5;
    private static final int MIN_PAIRS = 12;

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

    static void run(Diagnosis diagnosis, Course course) {
        Series gyro = diagnosis.profile().gyro().enabled() ? diagnosis.series(Sensor.GYRO) : null;
        Series drive = diagnosis.drive();
        double gyroWithTrack = gyro == null ? Double.NaN : byCourse(course, gyro, gyroTurn(diagnosis)).correlation;
        double wheelsWithTrack =
                drive == null ? Double.NaN : byCourse(course, drive, point -> wheelTurn(drive, point)).correlation;
        boolean opposed = gyroByWheels(diagnosis).correlation < -CLEAR_CORRELATION;
        if (drive != null && (wheelsWithTrack < -CLEAR_CORRELATION || (opposed && gyroWithTrack > CLEAR_CORRELATION))) {
            String problem = "The wheels turn against the GNSS track.";
            if (drive.sensor() == Sensor.TWIST) {
                diagnosis.cure(problem, "", diagnosis.rescale(drive, -1, 0, "yaw_rate_radps"));
            } else {
                diagnosis.warn(problem, "Swap left and right under logs in the site file.");
            }
            opposed = false;
        }
        if (gyro != null && (opposed || gyroWithTrack < -CLEAR_CORRELATION)) {
            diagnosis.cure(
                    "The gyro's sign disagrees with " + (opposed ? "the wheels" : "the GNSS track")
                            + ". A left turn must read positive.",
                    opposed && !(gyroWithTrack < 0) ? "If the gyro does, the wheels are swapped instead." : "",
                    diagnosis.rescale(gyro, -1, 0));
        }
        if (gyro != null && drive != null && gyroAgreesWithWheels(diagnosis)) {
            compareSizes(diagnosis, gyro, drive);
        }
    }

    private static void compareSizes(Diagnosis diagnosis, Series gyro, Series drive) {
        Double trackM = diagnosis.profile().drive().trackM();
        Line line = gyroByWheels(diagnosis);
        boolean twist = drive.sensor() == Sensor.TWIST;
        if (!twist && drive.sensor() != Sensor.WHEELS) {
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
                        "The wheel speeds need a track; this one, with any skid, fits the gyro.",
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

    private static Line byCourse(Course course, Series series, ToDoubleFunction<Series.Point> turn) {
        return Line.of(IntStream.range(1, course.legs().size()).mapToObj(i -> {
            Course.Leg from = course.legs().get(i - 1);
            Course.Leg to = course.legs().get(i);
            double turnRad = Angles.wrap(to.directionRad() - from.directionRad());
            // Half a turn may be either way round, or the robot reversing.
            boolean usable = from.toS() == to.fromS() && Math.abs(turnRad) < 2;
            return new double[] {usable ? turnRad : Double.NaN, series.mean(from.middleS(), to.middleS(), turn)};
        }));
    }

    static ToDoubleFunction<Series.Point> gyroTurn(Diagnosis diagnosis) {
        return point -> diagnosis.sensorToBody(Sensor.GYRO).row2().dot(point.vector());
    }

    /** A twist's turn, or the right side less the left in their own unit. */
    private static double wheelTurn(Series drive, Series.Point point) {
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
