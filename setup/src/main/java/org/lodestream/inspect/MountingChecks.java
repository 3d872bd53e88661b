package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Rotations;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.ros.Contents;
import org.lodestream.ros.Kind;
import org.lodestream.site.Mounting;
import org.lodestream.site.Profile;

/** Compares the profile's mountings with a recording's static transforms, and with gravity. */
final class MountingChecks {
    private static final int MAX_LINKS = 32;
    private static final double MAX_TILT_COSINE = Math.cos(Math.toRadians(30));
    private static final List<Sensor> IMU = List.of(Sensor.GYRO, Sensor.ACCEL, Sensor.MAGNETOMETER);

    /** By the sensor's axis that points up: x, y, z, and then their opposites. */
    private static final List<Vector3> UPRIGHTING_DEG = List.of(
            new Vector3(0, -90, 0),
            new Vector3(90, 0, 0),
            Vector3.ZERO,
            new Vector3(0, 90, 0),
            new Vector3(-90, 0, 0),
            new Vector3(180, 0, 0));

    private record InRoot(String root, Mounting mounting) {}

    private MountingChecks() {}

    static void run(Diagnosis diagnosis) {
        Profile profile = diagnosis.profile();
        transforms(diagnosis, Sensor.GYRO, Kind.IMU, profile.gyro().mounting().positionM());
        transforms(
                diagnosis,
                Sensor.ACCEL,
                Kind.IMU,
                profile.accelerometer().mounting().positionM());
        transforms(
                diagnosis,
                Sensor.MAGNETOMETER,
                Kind.MAGNETOMETER,
                profile.magnetometer().mounting().positionM());
        transforms(diagnosis, Sensor.GNSS, Kind.GNSS, profile.gnss().antennaM());
        gravity(diagnosis);
    }

    private static void transforms(Diagnosis diagnosis, Sensor sensor, Kind kind, Vector3 statedM) {
        Series series = diagnosis.series(sensor);
        Contents ros = series == null ? null : series.log().ros();
        if (ros == null) {
            return;
        }
        String frame = ros.topics().stream()
                .filter(topic -> topic.read() && Kind.of(topic.type()) == kind)
                .map(Contents.Topic::frame)
                .findFirst()
                .orElse("");
        InRoot base = inRoot(ros, diagnosis.site().logs().ros().baseFrame());
        InRoot own = inRoot(ros, frame);
        if (!own.root.equals(base.root)
                || frame.equals(diagnosis.site().logs().ros().baseFrame())) {
            return;
        }
        Matrix3 toBase = base.mounting.sensorToBody().transposed();
        Vector3 atM = toBase.times(own.mounting.positionM().minus(base.mounting.positionM()));
        Matrix3 turn = toBase.times(own.mounting.sensorToBody());
        List<Setting> cure = new ArrayList<>();
        if (atM.minus(statedM).norm() > 0.02 && atM.norm() < 50) {
            cure.add(diagnosis.profileKey(Report.name(sensor) + ".position_m", Setting.list(atM, 4)));
        }
        if (sensor != Sensor.GNSS
                && Rotations.between(turn, diagnosis.sensorToBody(sensor)).norm() > 0.02) {
            cure.add(diagnosis.mount(sensor, anglesDeg(turn)));
        }
        if (!cure.isEmpty()) {
            diagnosis.cure(
                    "The recording's transforms say how the " + Report.name(sensor) + " is mounted (frame "
                            + Text.quote(frame) + ").",
                    "",
                    cure);
        }
    }

    private static InRoot inRoot(Contents ros, String frame) {
        InRoot at = new InRoot(frame, new Mounting(Vector3.ZERO, Matrix3.IDENTITY));
        for (int links = 0; links < MAX_LINKS; links++) {
            Contents.Transform link = ros.fixedToParent(at.root);
            if (link == null) {
                break;
            }
            List<Double> v = link.values();
            Vector3 axis = new Vector3(v.get(3), v.get(4), v.get(5));
            Matrix3 turn = Rotations.toMatrix(
                    axis.times(axis.norm() == 0 ? 0 : 2 * Math.atan2(axis.norm(), v.get(6)) / axis.norm()));
            at = new InRoot(
                    link.parent(),
                    new Mounting(
                            turn.times(at.mounting.positionM()).plus(new Vector3(v.get(0), v.get(1), v.get(2))),
                            turn.times(at.mounting.sensorToBody())));
        }
        return at;
    }

    /** Undoes {@link Matrix3#rotation}. Pitched straight up or down, the roll is taken as zero. */
    private static Vector3 anglesDeg(Matrix3 m) {
        double level = Math.hypot(m.row2().y(), m.row2().z());
        return new Vector3(
                        level < 1e-6 ? 0 : Math.atan2(m.row2().y(), m.row2().z()),
                        Math.atan2(-m.row2().x(), level),
                        level < 1e-6 ? Math.atan2(-m.row0().y(), m.row1().y()) : m.yawRad())
                .times(180 / Math.PI);
    }

    private static void gravity(Diagnosis diagnosis) {
        Series series = diagnosis.series(Sensor.ACCEL);
        if (series == null) {
            return;
        }
        Vector3 up = Vector3.of(IntStream.range(0, 3)
                .mapToDouble(axis -> series.quantile(point -> point.vector().get(axis), 0.5))
                .toArray());
        if (!(up.norm() > 5) || diagnosis.sensorToBody(Sensor.ACCEL).times(up).z() > MAX_TILT_COSINE * up.norm()) {
            return;
        }
        int side = IntStream.range(0, 6)
                .boxed()
                .max(Comparator.comparingDouble(i -> i < 3 ? up.get(i) : -up.get(i - 3)))
                .orElseThrow();
        String problem = "Gravity shows on the accelerometer's " + (side < 3 ? "+" : "-") + "xyz".charAt(side % 3)
                + " axis, which the mounting does not put up.";
        if (side == 5 && TurnChecks.gyroAgreesWithWheels(diagnosis)) {
            diagnosis.cure(
                    problem,
                    "The gyro is the right way up, so the accelerometer has the other sign convention.",
                    diagnosis.rescale(series, -1, 0));
            return;
        }
        diagnosis.cure(
                problem,
                side == 5
                        ? "This fits forward-right-down axes."
                        : "Gravity cannot show the yaw; a magnetometer or the inertial model needs that too.",
                IMU.stream()
                        .filter(sensor -> diagnosis.series(sensor) != null)
                        .map(sensor -> diagnosis.mount(sensor, UPRIGHTING_DEG.get(side)))
                        .toList());
    }
}
