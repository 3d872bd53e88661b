package org.lodestream.simulator;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Flat;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.records.TrackPoint;

/** One simulated drive: its readings, its true path, and the flaws of a robot that has wheels. On a site with levels, each point of the path has one. */
public record Drive(
        String robotId, @Nullable Hardware hardware, List<Row> rows, List<TrackPoint> truth, List<String> levels) {
    private static final double FIX_SIGMA_M = 0.01;
    private static final double FIX_SIGMA_RAD = 0.002;

    public Drive(String robotId, @Nullable Hardware hardware, List<Row> rows, List<TrackPoint> truth) {
        this(robotId, hardware, rows, truth, List.of());
    }

    /** The truth, with its level if it has one. */
    public Flat truthAt(int index) {
        return out -> {
            truth.get(index).fields(out);
            out.put("level", levels.isEmpty() ? null : levels.get(index));
        };
    }

    /** Empty on a site with no levels. */
    public Map<Long, String> levelsByTimeUs() {
        return IntStream.range(0, levels.size())
                .boxed()
                .collect(Collectors.toMap(i -> truth.get(i).timeUs(), levels::get));
    }

    /** A pose fix at one point of the truth, with errors as large as it states. They are the same on every call. */
    public Row fixAt(int index) {
        TrackPoint point = truth.get(index);
        // The readings' own noise differs by seed and robot, and so seeds the fix's.
        Random random = Seeds.random(rows.get(Math.min(9, rows.size() - 1)).hashCode(), index);
        Vector3 errorM = Seeds.gaussian(random).times(FIX_SIGMA_M);
        Row.Builder fix = Row.at(point.timeUs()).fixLevel(levels.isEmpty() ? null : levels.get(index));
        if (!Double.isNaN(point.zM())) {
            fix.set("fix_z_m", point.zM() + errorM.z());
        }
        return fix.set("fix_x_m", point.xM() + errorM.x())
                .set("fix_y_m", point.yM() + errorM.y())
                .set("fix_yaw_rad", point.yawRad() + FIX_SIGMA_RAD * random.nextGaussian())
                .set("fix_sigma_m", FIX_SIGMA_M)
                .set("fix_yaw_sigma_rad", FIX_SIGMA_RAD)
                .build();
    }

    /** The rows, after a pose fix for the start. */
    public List<Row> rowsFromStart() {
        return Stream.concat(Stream.of(fixAt(0)), rows.stream()).toList();
    }

    /** The rows, with a measured position and no heading at each of the four corners of the path. */
    public List<Row> rowsWithTapedPoints() {
        Set<Integer> corners = Stream.of(1, 3, 5, 7)
                .map(eighth -> new Vector3(1, 0, 0).yawed(eighth * Math.PI / 4))
                .map(way -> IntStream.range(0, truth.size())
                        .boxed()
                        .max(Comparator.comparingDouble(
                                i -> way.x() * truth.get(i).xM()
                                        + way.y() * truth.get(i).yM()))
                        .orElseThrow())
                .collect(Collectors.toSet());
        return IntStream.range(0, rows.size())
                .boxed()
                .flatMap(i -> corners.contains(i) ? Stream.of(taped(i), rows.get(i)) : Stream.of(rows.get(i)))
                .toList();
    }

    private Row taped(int index) {
        Sample fix = fixAt(index).samples().get(0);
        return Row.at(truth.get(index).timeUs())
                .set("fix_x_m", fix.value("fix_x_m"))
                .set("fix_y_m", fix.value("fix_y_m"))
                .set("fix_sigma_m", FIX_SIGMA_M)
                .build();
    }

    /** Each magnetometer reading beside its true pose, as a survey has them. */
    public List<Flat> surveyRows() {
        return IntStream.range(0, rows.size())
                .<Flat>mapToObj(i -> out -> {
                    truth.get(i).fields(out);
                    rows.get(i).fields((name, value) -> {
                        if (name.startsWith("mag_")) {
                            out.put(name, value);
                        }
                    });
                })
                .toList();
    }
}
