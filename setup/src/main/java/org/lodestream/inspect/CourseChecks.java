package org.lodestream.inspect;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.lodestream.aid.compass.Compass;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;

/** Compares the compass with the GNSS track. */
final class CourseChecks {
    static final int MIN_LEGS = 6;

    /** The filter learns a smaller bias of the compass by itself. */
    private static final double MAX_OFFSET_DEG = 12;

    private static final double MIN_AGREEMENT = 0.6;

    /** One way to read the compass: the offset that it would then need, and how steady that is, from 0 to 1. */
    private record Reading(double scale, double offsetDeg, double agreement) {}

    private CourseChecks() {}

    static void run(Diagnosis diagnosis, Course course) {
        Series drive = diagnosis.drive();
        Series compass = diagnosis.series(Sensor.COMPASS);

        // A robot that stands still or reverses does not face the way that its fixes move.
        List<Course.Leg> forward = course.legs().stream()
                .filter(leg -> drive == null || meanSpeed(drive, leg) > 0)
                .toList();
        if (compass != null && forward.size() >= MIN_LEGS) {
            heading(diagnosis, forward, compass);
        } else if (compass != null
                && UnitChecks.largest(compass, 1, "compass_deg") < 6.3
                && compass.quantile(CourseChecks::compassDeg, 1) - compass.quantile(CourseChecks::compassDeg, 0) > 3) {
            diagnosis.warn(
                    "The compass stays within 6.3 degrees of north.",
                    "If the robot turned, it is in radians: give compass_deg the unit rad.");
        }
    }

    private static void heading(Diagnosis diagnosis, List<Course.Leg> legs, Series compass) {
        Reading best = read(legs, compass, 1);
        boolean couldBeRadians = UnitChecks.largest(compass, 1, "compass_deg") < 7;
        for (double scale : couldBeRadians ? new double[] {180 / Math.PI, -180 / Math.PI} : new double[] {-1}) {
            Reading other = read(legs, compass, scale);
            best = other.agreement > best.agreement + 0.1 ? other : best;
        }
        double statedDeg =
                Math.toDegrees(diagnosis.profile().settings(Compass.class).offsetRad());
        double offDeg = Math.IEEEremainder(best.offsetDeg - statedDeg, 360);
        if (best.agreement < MIN_AGREEMENT) {
            diagnosis.warn(
                    "The compass's heading does not follow the GNSS track.",
                    "Calibrate it away from the motors, or leave compass out of the profile's aids.");
        } else if (best.scale != 1) {
            diagnosis.cure(
                    "The heading disagrees with the GNSS track: it "
                            + (Math.abs(best.scale) > 1 ? "is in radians" + (best.scale < 0 ? ", and " : "") : "")
                            + (best.scale < 0 ? "runs anticlockwise." : "."),
                    "",
                    diagnosis.rescale(compass, best.scale, Math.rint(offDeg)));
        } else if (Math.abs(offDeg) > MAX_OFFSET_DEG) {
            diagnosis.cure(
                    Text.format("The heading disagrees with the GNSS track by %.0f degrees.", Math.abs(offDeg)),
                    "This covers its mounting and the declination together.",
                    List.of(
                            diagnosis.profileKey("compass.yaw_deg", Setting.rounded(best.offsetDeg, 0)),
                            diagnosis.profileKey("compass.declination_deg", "0")));
        }
    }

    private static Reading read(List<Course.Leg> legs, Series compass, double scale) {
        Vector3 sum = Vector3.ZERO;
        for (Course.Leg leg : legs) {
            ToDoubleFunction<Series.Point> offRad =
                    point -> Math.PI / 2 - leg.directionRad() - Math.toRadians(scale * compassDeg(point));
            Vector3 off = new Vector3(
                    compass.mean(leg.fromS(), leg.toS(), point -> Math.cos(offRad.applyAsDouble(point))),
                    compass.mean(leg.fromS(), leg.toS(), point -> Math.sin(offRad.applyAsDouble(point))),
                    1);
            sum = Double.isNaN(off.x()) ? sum : sum.plus(off.times(leg.lengthM()));
        }
        return new Reading(scale, Math.toDegrees(Math.atan2(sum.y(), sum.x())), Math.hypot(sum.x(), sum.y()) / sum.z());
    }

    static double meanSpeed(Series drive, Course.Leg leg) {
        return drive.mean(leg.fromS(), leg.toS(), point -> speed(drive, point));
    }

    /** Forward, in the drive's own unit. */
    static double speed(Series drive, Series.Point point) {
        return drive.sensor() == Sensor.TWIST
                ? point.value("speed_mps")
                : DoubleStream.of(point.values()).average().orElseThrow();
    }

    private static double compassDeg(Series.Point point) {
        return point.value("compass_deg");
    }
}
