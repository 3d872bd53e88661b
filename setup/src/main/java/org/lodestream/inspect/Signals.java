package org.lodestream.inspect;

import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Angles;
import org.lodestream.records.Sensor;
import org.lodestream.site.Profile;
import org.lodestream.site.SiteFrame;

/** What each sensor says of the robot's motion, in forms that can be compared. */
record Signals(Diagnosis diagnosis) {
    private static final double STEP_S = 0.1;
    private static final int MIN_POSE_FIXES = 20;

    /** Null if there is none, or the profile does not use it. */
    @Nullable
    Series gyro() {
        return diagnosis.profile().gyro().enabled() ? diagnosis.series(Sensor.GYRO) : null;
    }

    /** The satellite fixes, or else a stream of pose fixes. */
    @Nullable
    Series fixes() {
        Series poses = diagnosis.series(Sensor.FIX);
        return !Course.fixes(diagnosis).isEmpty()
                ? diagnosis.series(Sensor.GNSS)
                : poses != null && poses.points().size() >= MIN_POSE_FIXES ? poses : null;
    }

    Sampled gyroTurn(Series gyro) {
        return Sampled.of(gyro, STEP_S, TurnChecks.gyroTurn(diagnosis));
    }

    /** In the drive's own unit. */
    Sampled wheelTurn(Series drive) {
        return Sampled.of(drive, STEP_S, point -> TurnChecks.wheelTurn(drive, point));
    }

    /** The turn of the GNSS track, in rad/s. */
    Sampled courseTurn() {
        List<Course.Leg> legs = Course.of(diagnosis).legs();
        Series turns = new Series(Sensor.TWIST, diagnosis.logs().get(0));
        for (int i = 1; i < legs.size(); i++) {
            Course.Leg from = legs.get(i - 1);
            Course.Leg to = legs.get(i);
            double turnRad = Angles.wrap(to.directionRad() - from.directionRad());
            // Half a turn may be either way round, or the robot reversing.
            boolean usable = from.toS() == to.fromS() && Math.abs(turnRad) < 2;
            turns.add(new Series.Point(Sensor.TWIST, to.fromS(), new double[] {
                0, usable ? turnRad / (to.middleS() - from.middleS()) : Double.NaN
            }));
        }
        return Sampled.of(turns, 1, point -> point.value("yaw_rate_radps"));
    }

    /** The path of the drive's speed and the given sensor's turn against the fixes. Null if something is missing, or the robot drives sideways. */
    @Nullable
    PathFit path(@Nullable Series turning) {
        Series drive = diagnosis.drive();
        Series fixes = fixes();
        if (drive == null || fixes == null || turning == null || diagnosis.drivesSideways()) {
            return null;
        }
        Sampled turn = turning.sensor() == Sensor.GYRO
                ? gyroTurn(turning)
                : Sampled.of(drive, STEP_S, point -> radPerUnit(drive) * TurnChecks.wheelTurn(drive, point));
        return DoubleStream.of(turn.values()).anyMatch(Double::isFinite)
                ? new PathFit(Sampled.of(drive, STEP_S, point -> CourseChecks.speed(drive, point)), turn, track(fixes))
                : null;
    }

    /** What turns the drive's own unit of turn into rad/s, or NaN if the profile does not say. */
    private double radPerUnit(Series drive) {
        Profile.Drive stated = diagnosis.profile().drive();
        Double trackM = stated.trackM();
        return drive.sensor() == Sensor.TWIST
                ? stated.turnEfficiency()
                : drive.sensor() == Sensor.WHEELS && trackM != null && diagnosis.knowsWheelUnit()
                        ? stated.turnEfficiency() / trackM
                        : Double.NaN;
    }

    private List<PathFit.Fix> track(Series fixes) {
        if (fixes.sensor() == Sensor.FIX) {
            return fixes.points().stream()
                    .map(fix -> new PathFit.Fix(fix.timeS(), fix.value("fix_x_m"), fix.value("fix_y_m")))
                    .toList();
        }
        List<Series.Point> points = Course.fixes(diagnosis);
        SiteFrame frame =
                new SiteFrame(points.get(0).value("lat_deg"), points.get(0).value("lon_deg"), 0);
        return points.stream()
                .map(fix -> {
                    Vector3 atM = frame.toSiteM(fix.value("lat_deg"), fix.value("lon_deg"), 0);
                    return new PathFit.Fix(fix.timeS(), atM.x(), atM.y());
                })
                .toList();
    }
}
