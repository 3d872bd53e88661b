package org.lodestream.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.lodestream.records.Row;
import org.lodestream.records.Times;

/** Rows for tests whose answer can be worked out by hand. */
public final class Rows {
    private Rows() {}
    /** Ten a second, both ends included. The values are pairs of a column and a number. */
    public static List<Row> steady(double fromS, double toS, Object... values) {
        return LongStream.rangeClosed(Math.round(10 * fromS), Math.round(10 * toS))
                .mapToObj(i -> at(i / 10.0, values))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    public static Row at(double timeS, Object... values) {
        Row.Builder row = Double.isNaN(timeS) ? Row.untimed() : Row.at(Times.toMicros(timeS));
        for (int i = 0; i < values.length; i += 2) {
            if (values[i].equals("boot_id")) {
                row.bootId((String) values[i + 1]);
            } else {
                row.set((String) values[i], ((Number) values[i + 1]).doubleValue());
            }
        }
        return row.build();
    }

    public static List<Row> fix(double timeS, double xM, double yM, double yawRad) {
        return List.of(at(timeS, "fix_x_m", xM, "fix_y_m", yM, "fix_yaw_rad", yawRad));
    }
    /** Straight ahead at the given speed. */
    public static List<Row> straight(double fromS, double toS, double speedMps) {
        return steady(fromS, toS, "speed_mps", speedMps, "yaw_rate_radps", 0);
    }

    @SafeVarargs
    public static List<Row> join(List<Row>... parts) {
        List<Row> rows = new ArrayList<>();
        for (List<Row> part : parts) {
            rows.addAll(part);
        }
        return rows;
    }
}
