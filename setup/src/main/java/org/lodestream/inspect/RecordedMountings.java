package org.lodestream.inspect;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lodestream.aid.gnss.Gnss;
import org.lodestream.aid.magnetic.Magnetometer;
import org.lodestream.aid.marker.Camera;
import org.lodestream.files.Table;
import org.lodestream.files.Tables;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Rotations;
import org.lodestream.geometry.Transform;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Layout;
import org.lodestream.layout.Purpose;
import org.lodestream.records.Sensor;
import org.lodestream.ros.Mounted;
import org.lodestream.ros.TopicPlan;
import org.lodestream.site.Mounting;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;

/** The settings that would mount a robot's sensors as a recording's transforms do. */
public final class RecordedMountings {
    private static final double SAME = 0.02;
    private static final double MAX_ARM_M = 50;

    /** A sensor whose place in the profile differs from the recording's. */
    record Difference(Sensor sensor, Mounted recorded, Transform stated) {
        List<Setting> cure(Profile profile) {
            String key = "profiles." + profile.name() + "." + Report.section(sensor);
            List<Setting> cure = new ArrayList<>();
            if (recorded.pose().positionM().minus(stated.positionM()).norm() > SAME) {
                cure.add(new Setting(
                        key + ".position_m", Setting.list(recorded.pose().positionM(), 4)));
            }
            if (Rotations.between(recorded.pose().rotation(), stated.rotation()).norm() > SAME) {
                cure.add(new Setting(
                        key + ".roll_pitch_yaw_deg",
                        Setting.list(
                                Rotations.rollPitchYawRad(recorded.pose().rotation())
                                        .times(180 / Math.PI),
                                2)));
            }
            return cure;
        }
    }

    private RecordedMountings() {}

    /** For the sensors that the site file leaves unmounted, and whose columns no layout turns. */
    public static List<Setting> unstated(Site site, Tables tables, List<Path> files, String defaultRobotId) {
        Map<String, Setting> settings = new LinkedHashMap<>();
        for (Path file : site.logs().ros().useMountings() ? files : List.<Path>of()) {
            if (!tables.isRecording(file)) {
                continue;
            }
            try (Table table = tables.open(file, Purpose.READINGS)) {
                TopicPlan plan = requireNonNull(table.topics());
                for (String robotId : plan.robots().isEmpty() ? List.of(defaultRobotId) : plan.robots()) {
                    Profile profile = site.profileOf(robotId);
                    // A dotted key cannot name a profile that has a dot in its name.
                    if (profile != null && !profile.name().contains(".")) {
                        unstated(plan, robotId, profile, table.layout())
                                .forEach(setting -> settings.putIfAbsent(setting.key(), setting));
                    }
                }
            }
        }
        return List.copyOf(settings.values());
    }

    private static Stream<Setting> unstated(TopicPlan plan, String robotId, Profile profile, Layout layout) {
        return Stream.concat(
                differences(plan, robotId, profile).stream()
                        .filter(each -> each.stated.isNear(Transform.IDENTITY, 1e-9)
                                && layout.axes() == Layout.Axes.ENU
                                && each.sensor.columns().stream()
                                        .noneMatch(column -> turns(layout.rule(column.name()))))
                        .flatMap(each -> each.cure(profile).stream()),
                track(plan, robotId, profile).stream());
    }

    private static boolean turns(ColumnRule rule) {
        return rule.scale() < 0 || !rule.from().equals(rule.column());
    }

    static List<Setting> track(TopicPlan plan, String robotId, Profile profile) {
        double trackM = plan.trackM(robotId);
        return profile.drive().trackM() == null && trackM >= 0.01 && trackM <= 10
                ? List.of(new Setting("profiles." + profile.name() + ".drive.track_m", Setting.rounded(trackM, 4)))
                : List.of();
    }

    static List<Difference> differences(TopicPlan plan, String robotId, Profile profile) {
        List<Difference> differences = new ArrayList<>();
        plan.mountings(robotId).forEach((sensor, mounted) -> {
            Transform recorded = new Transform(mounted.pose().positionM(), rotation(sensor, mounted));
            Transform stated = stated(sensor, profile);
            if (!recorded.isNear(stated, SAME) && recorded.positionM().norm() < MAX_ARM_M) {
                differences.add(new Difference(sensor, new Mounted(mounted.frame(), recorded), stated));
            }
        });
        return differences;
    }

    /** Sightings are in a camera's optical frame. A detector that names an upright link means the optical frame of that link. */
    private static Matrix3 rotation(Sensor sensor, Mounted mounted) {
        Matrix3 rotation = mounted.pose().rotation();
        boolean optical = sensor == Sensor.MARKER
                && !(mounted.frame().endsWith("link")
                        && !mounted.frame().contains("optical")
                        && rotation.row2().z() > 0.7);
        return sensor == Sensor.GNSS
                ? Matrix3.IDENTITY
                : optical ? rotation.times(Camera.LOOKING_FORWARD.transposed()) : rotation;
    }

    private static Transform stated(Sensor sensor, Profile profile) {
        Mounting mounting = switch (sensor) {
            case GYRO -> profile.gyro().mounting();
            case ACCEL -> profile.accelerometer().mounting();
            case MAGNETOMETER -> profile.settings(Magnetometer.class).mounting();
            case MARKER ->
                new Mounting(
                        profile.settings(Camera.class).positionM(),
                        profile.settings(Camera.class).cameraToBody().times(Camera.LOOKING_FORWARD.transposed()));
            default -> new Mounting(profile.settings(Gnss.class).antennaM(), Matrix3.IDENTITY);
        };
        return new Transform(mounting.positionM(), mounting.sensorToBody());
    }
}
