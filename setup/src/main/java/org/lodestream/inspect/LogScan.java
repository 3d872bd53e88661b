package org.lodestream.inspect;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.files.Table;
import org.lodestream.files.Tables;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Layout;
import org.lodestream.layout.Purpose;
import org.lodestream.records.Cells;
import org.lodestream.records.Rejection;
import org.lodestream.records.Sensor;
import org.lodestream.records.Times;
import org.lodestream.records.TrackPoint;
import org.lodestream.ros.Contents;

/** What one pass over one log found. */
public final class LogScan {
    private static final int ROBOTS_SAMPLED = 2;
    private static final int MAX_OTHER_NAMES = 200;
    private static final int MAX_POSES = 30_000;

    private final Path file;
    private final Map<Sensor, Timing> timings = new EnumMap<>(Sensor.class);
    private final Map<String, Map<Sensor, Series>> samples = new LinkedHashMap<>();
    private final Set<String> names = new LinkedHashSet<>();
    private final List<TrackPoint> path = new ArrayList<>();
    private final @Nullable Contents ros;
    private Layout layout;
    private double secondsPerUnit = 1;

    private LogScan(Path file, Table table) {
        this.file = file;
        layout = table.layout();
        ros = table.rosContents();
    }

    public static LogScan of(Tables tables, Path file, String defaultRobotId, Consumer<Rejection> rejected) {
        try (Table table = tables.open(file, Purpose.READINGS)) {
            LogScan scan = new LogScan(file, table);
            table.forEach(cells -> scan.add(cells, defaultRobotId), rejected);
            return scan;
        }
    }

    private void add(Cells cells, String defaultRobotId) {
        Map<Sensor, double[]> readings = new EnumMap<>(Sensor.class);
        cells.values().keySet().stream()
                .filter(name -> names.size() < MAX_OTHER_NAMES)
                .forEach(names::add);
        for (String name : cells.values().keySet()) {
            Sensor.Slot slot = Sensor.slot(name);
            if (slot != null) {
                readings.computeIfAbsent(
                                        slot.sensor(),
                                        sensor -> DoubleStream.generate(() -> Double.NaN)
                                                .limit(sensor.columns().size())
                                                .toArray())[slot.index()] =
                        cells.number(name);
            }
        }
        if (path.size() < MAX_POSES && Stream.of("x_m", "y_m", "yaw_rad").allMatch(cells::has)) {
            path.add(new TrackPoint(0, cells.number("x_m"), cells.number("y_m"), cells.number("yaw_rad")));
        }
        String written = cells.text("time_s");
        double time = written == null || readings.isEmpty()
                ? Double.NaN
                : Cells.isNumber(written) ? cells.number("time_s") : Times.toSeconds(cells.timeUs());
        String robotId = cells.robotId(defaultRobotId);
        readings.forEach((sensor, values) -> {
            timings.computeIfAbsent(sensor, key -> new Timing()).add(robotId, time);
            if (!Double.isNaN(time) && (samples.size() < ROBOTS_SAMPLED || samples.containsKey(robotId))) {
                samples.computeIfAbsent(robotId, id -> new EnumMap<>(Sensor.class))
                        .computeIfAbsent(sensor, key -> new Series(sensor, this))
                        .add(new Series.Point(sensor, time, values));
            }
        });
    }

    /** Settles the unit of time. */
    void finish(double unitS) {
        secondsPerUnit = unitS;
        samples.values().forEach(bySensor -> bySensor.values().forEach(series -> series.finish(unitS)));
    }

    public Path file() {
        return file;
    }

    Map<Sensor, Timing> timings() {
        return timings;
    }

    /** By robot. */
    Map<String, Map<Sensor, Series>> samples() {
        return samples;
    }

    /** Every name that had a value, after the layout. */
    Set<String> names() {
        return names;
    }

    List<String> unusedNames() {
        return names.stream().filter(name -> !ColumnRule.COLUMNS.contains(name)).toList();
    }

    @Nullable
    Contents ros() {
        return ros;
    }

    double secondsPerUnit() {
        return secondsPerUnit;
    }

    /** With the cures so far. */
    Layout layout() {
        return layout;
    }

    void setLayout(Layout cured) {
        layout = cured;
    }

    /** The start of a survey's path, without its times. */
    List<TrackPoint> path() {
        return path;
    }

    /** Whether it has poses, and nothing that a robot could be localized by. */
    public boolean isSurvey() {
        return !path.isEmpty() && Collections.disjoint(TimeChecks.MOTION, timings.keySet());
    }
}
