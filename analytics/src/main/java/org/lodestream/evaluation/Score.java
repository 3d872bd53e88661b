package org.lodestream.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.lodestream.records.Status;

/** The figures of a set of truth instants. Shares run from 0 to 1, and a figure with nothing to measure is NaN. */
public record Score(
        int instants,
        double rmsM,
        double percentile95M,
        double maxM,
        double heightRmsM,
        double headingRmsRad,
        double insideEllipseShare,
        double posedShare,
        double trackingShare,
        double rightLevelShare) {

    public static Score of(List<Miss> misses) {
        double[] errorsM = misses.stream().mapToDouble(Miss::positionM).sorted().toArray();
        int n = errorsM.length;
        return new Score(
                n,
                rms(Arrays.stream(errorsM)),
                n == 0 ? Double.NaN : errorsM[(int) Math.ceil(0.95 * n) - 1],
                n == 0 ? Double.NaN : errorsM[n - 1],
                rms(misses.stream().mapToDouble(Miss::heightM)),
                rms(misses.stream().mapToDouble(Miss::headingRad)),
                share(misses, Miss::insideEllipse),
                share(misses, miss -> miss.status() != null),
                share(misses, miss -> miss.status() == Status.TRACKING),
                share(
                        misses.stream()
                                .filter(miss -> miss.rightLevel() != null)
                                .toList(),
                        miss -> Boolean.TRUE.equals(miss.rightLevel())));
    }

    public double rms3dM() {
        return Math.hypot(rmsM, heightRmsM);
    }

    private static double rms(DoubleStream errors) {
        return Math.sqrt(errors.map(error -> error * error).average().orElse(Double.NaN));
    }

    private static double share(List<Miss> misses, Predicate<Miss> test) {
        return misses.stream().filter(test).count() / (double) misses.size();
    }
}
