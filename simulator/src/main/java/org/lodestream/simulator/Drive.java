package org.lodestream.simulator;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Row;
import org.lodestream.records.TrackPoint;

/** One simulated drive: its readings, its true path, and the flaws of a robot that has wheels. */
public record Drive(String robotId, @Nullable Hardware hardware, List<Row> rows, List<TrackPoint> truth) {
    /** A pose fix that states the truth at one of its points. */
    public Row fixAt(int index) {
        TrackPoint point = truth.get(index);
        Row.Builder fix = Row.at(point.timeUs());
        if (!Double.isNaN(point.zM())) {
            fix.set("fix_z_m", point.zM());
        }
        return fix.set("fix_x_m", point.xM())
                .set("fix_y_m", point.yM())
                .set("fix_yaw_rad", point.yawRad())
                .set("fix_sigma_m", 0.05)
                .set("fix_yaw_sigma_rad", 0.02)
                .build();
    }

    /** The rows, after a pose fix for the start. */
    public List<Row> rowsFromStart() {
        return Stream.concat(Stream.of(fixAt(0)), rows.stream()).toList();
    }
}
