package org.lodestream.inspect;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.lodestream.layout.Units;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;

/** Checks the sign of the wheels, and their scale against the track of fixes. */
final class DriveChecks {
    private static final int MIN_POINTS = 50;
    /** Wheels slip and wear by less than this, which the filter learns. */
    private static final double MAX_SCALE_ERROR = 0.15;

    private static final double[] UNITS = {0.44704, 1 / 3.6, 0.3048, 1852 / 3600.0, 0.01, 0.001};

    private DriveChecks() {}

    /** Motors that face each other count opposite ways, and a robot that drove straight would seem to spin. */
    static void signs(Diagnosis diagnosis) {
        Series drive = diagnosis.drive();
        if (drive == null || drive.sensor() != Sensor.WHEELS || TurnChecks.gyroAgreesWithWheels(diagnosis)) {
            return;
        }
        List<Series.Point> moving = drive.points().stream()
                .filter(point -> point.values()[0] * point.values()[1] != 0)
                .toList();
        if (moving.size() >= MIN_POINTS
                && moving.stream()
                                .filter(point -> point.values()[0] * point.values()[1] < 0)
                                .count()
                        > 0.8 * moving.size()) {
            String side =
                    moving.stream().mapToDouble(point -> point.values()[0]).sum() < 0 ? "left" : "right";
            diagnosis.cure(
                    "The two wheels nearly always run opposite ways, so the " + side + " one counts backwards.",
                    "If the robot did spin on the spot all that time, leave this out.",
                    diagnosis.rescale(drive, -1, 0, "wheel_" + side + "_mps"));
        }
    }

    static void scale(Diagnosis diagnosis) {
        Series drive = diagnosis.drive();
        if (drive == null || !Set.of(Sensor.WHEELS, Sensor.TWIST).contains(drive.sensor())) {
            return;
        }
        String[] columns = drive.sensor() == Sensor.TWIST ? new String[] {"speed_mps"} : new String[0];
        backwards(diagnosis, drive, columns);
        double ratio = trueOverReported(diagnosis, drive);
        if (!diagnosis.knowsWheelUnit()) {
            if (ratio > 1e-9 && ratio <= 1) {
                diagnosis.cure(
                        "The track of the fixes shows how many encoder counts make a metre.",
                        "",
                        List.of(diagnosis.setTicksPerM(1 / ratio)));
            }
            return;
        }
        ratio /= diagnosis.profile().drive().distanceScale();
        if (!(Math.abs(Math.log(ratio)) > MAX_SCALE_ERROR) || ratio == 0) {
            return;
        }
        String problem = Text.format("The wheels report %.2f times the speed of the track of the fixes", 1 / ratio);
        double unit = UnitChecks.nearest(ratio, UNITS);
        String unitName = Units.name(drive.source() == drive.sensor() ? "speed_mps" : "x_m", unit);
        if (drive.source() == Sensor.TICKS) {
            diagnosis.cure(
                    problem + ".",
                    "",
                    List.of(diagnosis.setTicksPerM(
                            requireNonNull(diagnosis.profile().drive().ticksPerM()) / ratio)));
        } else if (unitName != null && Math.abs(ratio / unit - 1) < (unit < 0.1 ? 0.25 : 0.1)) {
            diagnosis.cure(problem + ", which fits " + unitName + ".", "", diagnosis.rescale(drive, unit, 0, columns));
        } else {
            diagnosis.cure(
                    problem + ".",
                    "Check the wheels' size.",
                    diagnosis.rescale(
                            drive,
                            new BigDecimal(ratio)
                                    .round(new java.math.MathContext(3))
                                    .doubleValue(),
                            0,
                            columns));
        }
    }

    /** The fixes cannot tell a robot that always reverses from one whose speed has the wrong sign, but few robots do. */
    private static void backwards(Diagnosis diagnosis, Series drive, String[] columns) {
        double[] speeds = drive.points().stream()
                .mapToDouble(point -> CourseChecks.speed(drive, point))
                .toArray();
        if (speeds.length >= MIN_POINTS
                && drive.toS() - drive.fromS() > 20
                && DoubleStream.of(speeds).sum()
                        < -0.9 * DoubleStream.of(speeds).map(Math::abs).sum()) {
            diagnosis.cure(
                    "The speed is nearly always negative, so its sign is reversed.",
                    "If the robot did reverse all that time, leave this out.",
                    diagnosis.rescale(drive, -1, 0, columns));
        }
    }

    private static double trueOverReported(Diagnosis diagnosis, Series drive) {
        Signals signals = new Signals(diagnosis);
        Series gyro = signals.gyro();
        PathFit path = signals.path(gyro != null ? gyro : drive);
        double ratio = path == null
                ? Double.NaN
                : DoubleStream.of(ClockChecks.GAINS)
                        .mapToObj(gain -> path.at(0, gain))
                        .reduce(Alignment::orBetter)
                        .map(best -> path.scale(0, best.gain()))
                        .orElseThrow();
        List<Course.Leg> legs = Course.of(diagnosis).legs();
        if (!Double.isNaN(ratio) || legs.size() < CourseChecks.MIN_LEGS || diagnosis.drivesSideways()) {
            return ratio;
        }
        // A bend makes a leg shorter than the drive, so the straighter legs are the ones to go by. Noise makes it
        // longer, so only a large error counts.
        double byLegs = Series.quantile(
                legs.stream()
                        .mapToDouble(leg -> leg.lengthM()
                                / (leg.toS() - leg.fromS())
                                / Math.abs(CourseChecks.meanSpeed(drive, leg))),
                0.65);
        return byLegs < 0.55 ? byLegs : Double.NaN;
    }
}
