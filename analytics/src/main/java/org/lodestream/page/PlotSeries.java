package org.lodestream.page;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Ellipse;
import org.lodestream.records.Estimate;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.Text;

/** A robot's poses as the columns that the pages draw and plot. */
public final class PlotSeries {
    private static final List<Estimate> LEARNED = List.of(
            Estimate.SLIP_LEFT,
            Estimate.SLIP_RIGHT,
            Estimate.GYRO_BIAS_RADPS,
            Estimate.MAG_BIAS_X_UT,
            Estimate.MAG_BIAS_Y_UT,
            Estimate.MAG_BIAS_Z_UT,
            Estimate.COMPASS_BIAS_RAD,
            Estimate.ODOMETER_SCALE);
    private static final List<String> NAMES = Stream.concat(
                    Stream.of("time_s", "x_m", "y_m", "radius_m"),
                    LEARNED.stream().map(Text::label))
            .toList();

    /** Single precision, as a live map keeps minutes of every robot. Positions count from the first, so that it suffices. */
    private final Deque<float[]> rows = new ArrayDeque<>();

    private double fromXM = Double.NaN;
    private double fromYM = Double.NaN;

    public void add(double timeS, Pose pose) {
        boolean placed = pose.status() != Status.INITIALIZING;
        if (placed && Double.isNaN(fromXM)) {
            fromXM = pose.xM();
            fromYM = pose.yM();
        }
        float[] row = new float[NAMES.size()];
        row[0] = (float) timeS;
        row[1] = placed ? (float) (pose.xM() - fromXM) : Float.NaN;
        row[2] = placed ? (float) (pose.yM() - fromYM) : Float.NaN;
        row[3] = placed ? (float) radiusM(pose) : Float.NaN;
        for (int i = 0; i < LEARNED.size(); i++) {
            row[4 + i] =
                    pose.estimates().getOrDefault(LEARNED.get(i), Double.NaN).floatValue();
        }
        rows.add(row);
    }

    /** The long half-axis of the 95 % ellipse. */
    public static double radiusM(Pose pose) {
        return Math.sqrt(Ellipse.CHI_SQUARE_95)
                * Ellipse.majorSigma(pose.sigmaXM() * pose.sigmaXM(), pose.covXyM2(), pose.sigmaYM() * pose.sigmaYM());
    }

    public void keepNewest(int count) {
        while (rows.size() > count) {
            rows.remove();
        }
    }

    /** By name. A column with no value at all is left out. */
    public Map<String, List<@Nullable Double>> columns() {
        Map<String, List<@Nullable Double>> columns = new LinkedHashMap<>();
        for (int i = 0; i < NAMES.size(); i++) {
            List<@Nullable Double> column = column(i, rows.size());
            if (i < 4 || column.stream().anyMatch(Objects::nonNull)) {
                columns.put(NAMES.get(i), column);
            }
        }
        return columns;
    }

    /** The newest x and the newest y. */
    public List<List<@Nullable Double>> trail(int count) {
        return List.of(column(1, count), column(2, count));
    }

    private List<@Nullable Double> column(int index, int newest) {
        double from = index == 1 ? fromXM : index == 2 ? fromYM : 0;
        List<@Nullable Double> column = new ArrayList<>();
        rows.stream()
                .skip(Math.max(0, rows.size() - newest))
                .forEach(row -> column.add(Json.round(from + row[index], index < 4 ? 3 : 6)));
        return column;
    }
}
