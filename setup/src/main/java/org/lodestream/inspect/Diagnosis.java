package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.files.Logs;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Layout;
import org.lodestream.records.Column;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;

/** The findings on a set of logs. Each cure is applied to the sampled readings at once, so that one mistake does not hide the next. */
public final class Diagnosis {
    private final Site site;
    private final List<LogScan> logs;
    private final List<Finding> findings = new ArrayList<>();
    private final Map<Sensor, Series> series = new EnumMap<>(Sensor.class);
    private final Map<Sensor, Matrix3> mountings = new EnumMap<>(Sensor.class);
    private Profile profile;

    private Diagnosis(Site site, List<LogScan> logs) {
        this.site = site;
        this.logs = logs;
        profile = site.profiles().get(0);
    }

    public static Diagnosis of(Site site, List<LogScan> logs) {
        Diagnosis diagnosis = new Diagnosis(site, logs);
        logs.forEach(log -> TimeChecks.unit(diagnosis, log));
        diagnosis.chooseRobot();
        TimeChecks.clocks(diagnosis);
        logs.forEach(log -> UnitChecks.run(diagnosis, log));
        MountingChecks.run(diagnosis);
        Course course = Course.of(diagnosis);
        TurnChecks.run(diagnosis, course);
        CourseChecks.run(diagnosis, course);
        ReceiverChecks.run(diagnosis);
        ProfileChecks.run(diagnosis);
        return diagnosis;
    }

    public List<Finding> findings() {
        return findings;
    }

    public boolean foundReadings() {
        return logs.stream().anyMatch(log -> !log.timings().isEmpty());
    }

    /** The checks are made on the robot of which most was sampled. */
    private void chooseRobot() {
        Map<String, Integer> points = new LinkedHashMap<>();
        List<LogScan> drives = logs.stream().filter(log -> !log.isSurvey()).toList();
        drives.forEach(log -> log.samples()
                .forEach((id, bySensor) -> bySensor.values()
                        .forEach(each -> points.merge(id, each.points().size(), Integer::sum))));
        String robotId = points.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(Logs.DEFAULT_ROBOT);
        drives.forEach(log -> log.samples()
                .getOrDefault(robotId, Map.of())
                .forEach((sensor, each) -> series.merge(
                        sensor, each, (a, b) -> b.points().size() > a.points().size() ? b : a)));
        Profile own = site.profileOf(robotId);
        if (own == null && !drives.isEmpty()) {
            warn(
                    "No profile matches robot " + Text.quote(robotId) + ".",
                    "Name the robot with --robot, or widen a profile's match.");
        }
        profile = own == null ? profile : own;
        mountings.put(Sensor.GYRO, profile.gyro().mounting().sensorToBody());
        mountings.put(Sensor.ACCEL, profile.accelerometer().mounting().sensorToBody());
        mountings.put(Sensor.MAGNETOMETER, profile.magnetometer().mounting().sensorToBody());
    }

    Site site() {
        return site;
    }

    Profile profile() {
        return profile;
    }

    List<LogScan> logs() {
        return logs;
    }

    /** The first of these sensors that the robot has. */
    @Nullable
    Series series(Sensor... sensors) {
        return Stream.of(sensors)
                .map(series::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** The same from one log, of any robot if need be. */
    @Nullable
    Series series(LogScan log, Sensor sensor) {
        return Stream.concat(Stream.of(series), log.samples().values().stream())
                .map(bySensor -> bySensor.get(sensor))
                .filter(each -> each != null && each.log().equals(log))
                .findFirst()
                .orElse(null);
    }

    @Nullable
    Series drive() {
        return series(Sensor.WHEELS, Sensor.TWIST, Sensor.PWM4, Sensor.PWM);
    }

    Matrix3 sensorToBody(Sensor sensor) {
        return mountings.getOrDefault(sensor, Matrix3.IDENTITY);
    }

    void warn(String problem, String advice) {
        cure(problem, advice, List.of());
    }

    void cure(String problem, String advice, List<Setting> cure) {
        findings.add(new Finding(problem, advice, cure));
    }

    Setting profileKey(String key, String value) {
        return new Setting("profiles." + profile.name() + "." + key, value);
    }

    /** The angles are roll, pitch and yaw. */
    Setting mount(Sensor sensor, Vector3 anglesDeg) {
        Vector3 anglesRad = anglesDeg.times(Math.PI / 180);
        mountings.put(sensor, Matrix3.rotation(anglesRad.x(), anglesRad.y(), anglesRad.z()));
        return profileKey(Report.name(sensor) + ".roll_pitch_yaw_deg", Setting.list(anglesDeg, 2));
    }

    /** Multiplies those of the columns that the series has, and adds the offset. With none named, it is all of them. */
    List<Setting> rescale(Series target, double scale, double offset, String... columns) {
        List<Setting> cure = new ArrayList<>();
        (columns.length > 0
                        ? Stream.of(columns)
                        : target.sensor().columns().stream().map(Column::name))
                .filter(target::has)
                .forEach(column -> {
                    int index = target.sensor().indexOf(column);
                    target.points().forEach(point -> point.values()[index] = scale * point.values()[index] + offset);
                    cure.addAll(rescale(target.log(), column, scale, offset));
                });
        return cure;
    }

    List<Setting> rescale(LogScan log, String column, double scale, double offset) {
        List<Setting> cure = new ArrayList<>();
        if (log.layout().equals(Layout.OURS)) {
            log.setLayout(new Layout(layoutName(log, logs), null, null, Layout.Axes.ENU, List.of()));
            String name = String.valueOf(log.file().getFileName());
            if (log.ros() != null || logs.size() > 1) {
                cure.add(new Setting(
                        "logs." + log.layout().name() + ".match",
                        Setting.quoted(log.ros() == null ? name : name.replaceFirst("(?s).*\\.", "*."))));
            }
        }
        ColumnRule rule = log.layout().rule(column).then(scale, offset);
        log.setLayout(log.layout().with(rule));
        cure.add(Setting.of(log.layout().name(), rule));
        return cure;
    }

    /** A key made of the file's name, which differs from the other logs'. */
    static String layoutName(LogScan log, List<LogScan> logs) {
        String stem = String.valueOf(log.file().getFileName())
                .toLowerCase(Locale.ROOT)
                .replaceFirst("(?s)[^a-z].*", "");
        return (stem.isEmpty() ? "log" : stem) + (logs.size() > 1 ? "_" + (logs.indexOf(log) + 1) : "");
    }
}
