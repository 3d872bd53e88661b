package org.lodestream.selfsurvey;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Text;

/** Tells a bad magnetometer from a changed floor: a floor changes in places, and a sensor is wrong wherever it goes. */
final class SensorCheck {
    private static final int MIN_READINGS = 20;

    /** In sigmas. */
    private static final double MAX_USUAL_MISFIT = 2.5;

    private static final double MAX_GAIN_ERROR = 0.15;

    private SensorCheck() {}

    /** Why the drive with these misfits must not change the map, or null. */
    static @Nullable String flaw(List<Misfit> misfits) {
        if (misfits.size() < MIN_READINGS) {
            return "too little of it lies on the map to check its magnetometer";
        }
        if (Agreement.median(misfits.stream().mapToDouble(Misfit::size)) > MAX_USUAL_MISFIT) {
            return "its magnetometer disagrees with the map on most of the way; check it and the odometry, or build a new map if the whole floor has changed";
        }
        for (int axis = 0; axis < 3; axis++) {
            double error = gainError(misfits, axis);
            if (Math.abs(error) > MAX_GAIN_ERROR) {
                return Text.format(
                        "its magnetometer reads %.0f %% of the field along the body's %c axis, or its odometry has put it in the wrong place",
                        100 * (1 + error), "xyz".charAt(axis));
            }
        }
        return null;
    }

    /** Theil and Sen's slope of the misfit against the field, over pairs whose fields differ clearly. Zero if there are few. */
    private static double gainError(List<Misfit> misfits, int axis) {
        List<Misfit> sorted = misfits.stream()
                .sorted(Comparator.comparingDouble(
                        misfit -> misfit.expectedBodyUt().get(axis)))
                .toList();
        int half = sorted.size() / 2;
        double[] slopes = IntStream.range(0, half)
                .mapToDouble(i -> {
                    Misfit low = sorted.get(i);
                    Misfit high = sorted.get(i + half);
                    double riseUt = high.expectedBodyUt().get(axis)
                            - low.expectedBodyUt().get(axis);
                    return riseUt < 4 * Math.hypot(low.sigmaUt(), high.sigmaUt())
                            ? Double.NaN
                            : (high.offBodyUt().get(axis) - low.offBodyUt().get(axis)) / riseUt;
                })
                .filter(Double::isFinite)
                .toArray();
        return slopes.length < MIN_READINGS ? 0 : Agreement.median(Arrays.stream(slopes));
    }
}
