package org.lodestream.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Measurement;

/** Checks an analytic Jacobian against central differences. */
public final class Jacobians {
    private static final double STEP = 1e-6;

    private Jacobians() {}
    /** The function takes a small change of the one input that the derivative is by. */
    public static void check(String name, double analytic, DoubleUnaryOperator function) {
        double numeric = (function.applyAsDouble(STEP) - function.applyAsDouble(-STEP)) / (2 * STEP);
        assertThat(analytic).as(name).isCloseTo(numeric, within(1e-5 * (1 + Math.abs(numeric))));
    }
    /** Checks every entry of a measurement's H, by feeding errors back as the filter would. */
    public static void check(Ekf filter, Supplier<Measurement> measure) {
        Measurement analytic = measure.get();
        // The filter has one measurement, which the next call overwrites.
        double[][] jacobian = IntStream.range(0, analytic.rows())
                .mapToObj(row -> IntStream.range(0, filter.size())
                        .mapToDouble(state -> analytic.jacobian(row, state))
                        .toArray())
                .toArray(double[][]::new);
        for (int row = 0; row < jacobian.length; row++) {
            for (int state = 0; state < filter.size(); state++) {
                int r = row;
                int s = state;
                check(
                        "H[" + row + "][" + state + "]",
                        jacobian[row][state],
                        change -> withError(
                                filter, s, change, () -> -measure.get().innovation(r)));
            }
        }
    }
    /** A value as it would be with one error fed back. The nominal state is then put back. */
    public static double withError(Ekf filter, int state, double change, java.util.function.DoubleSupplier value) {
        double[] kept =
                IntStream.range(0, filter.size()).mapToDouble(filter::value).toArray();
        double[] nominal = kept.clone();
        double[] error = new double[kept.length];
        error[state] = change;
        filter.model().correct(nominal, error);
        IntStream.range(0, kept.length).forEach(i -> filter.setValue(i, nominal[i]));
        double result = value.getAsDouble();
        IntStream.range(0, kept.length).forEach(i -> filter.setValue(i, kept[i]));
        return result;
    }
}
