package org.lodestream.inspect;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One quantity at even steps of time. It is NaN where it is not known. */
@SuppressWarnings("ArrayRecordComponent")
record Sampled(double fromS, double stepS, double[] values) {
    private static final int MAX_STEPS = 20_000;

    static Sampled of(Series series, double stepS, ToDoubleFunction<Series.Point> value) {
        double fromS = series.points().isEmpty() ? 0 : series.fromS();
        int steps = series.points().isEmpty() ? 0 : (int) Math.min(MAX_STEPS, (series.toS() - fromS) / stepS);
        return new Sampled(
                fromS + stepS / 2,
                stepS,
                IntStream.range(0, steps)
                        .mapToDouble(i -> series.over(fromS + i * stepS, fromS + (i + 1) * stepS, value))
                        .toArray());
    }

    double timeS(int index) {
        return fromS + index * stepS;
    }

    double at(double timeS) {
        double place = (timeS - fromS) / stepS;
        int below = (int) place;
        return place >= 0 && below < values.length - 1
                ? values[below] + (place - below) * (values[below + 1] - values[below])
                : Double.NaN;
    }

    /** Each value as the mean of so many either side. Interpolating smooths noise too, so a rough signal would seem to fit best between its steps. */
    Sampled smoothed(int halfWidth) {
        return new Sampled(
                fromS,
                stepS,
                IntStream.range(0, values.length)
                        .mapToDouble(i -> Arrays.stream(
                                        values, Math.max(0, i - halfWidth), Math.min(values.length, i + halfWidth + 1))
                                .average()
                                .orElseThrow())
                        .toArray());
    }

    /** Compares another rate with this one. Their sizes may differ, so the gain says only whether the signs agree, and the cost is the share of its variance that is not explained. */
    Alignment compare(Sampled other, double lagS, double gain) {
        int stride = 1 + values.length / 4000;
        double[] x = new double[values.length / stride + 1];
        double[] y = new double[x.length];
        int count = 0;
        for (int i = 0; i < values.length; i += stride) {
            x[count] = gain * values[i];
            y[count] = other.at(timeS(i) + lagS);
            count += Double.isFinite(x[count] + y[count]) ? 1 : 0;
        }
        if (count < 20
                || count * stride * stepS < Math.min(values.length * stepS, other.values.length * other.stepS) / 2) {
            return new Alignment(lagS, gain, Double.NaN, 0);
        }
        double meanX = Arrays.stream(x, 0, count).sum() / count;
        double meanY = Arrays.stream(y, 0, count).sum() / count;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (int i = 0; i < count; i++) {
            x[i] -= meanX;
            y[i] -= meanY;
            xx += x[i] * x[i];
            xy += x[i] * y[i];
            yy += y[i] * y[i];
        }
        double slope = xy > 0 ? xy / xx : 0;
        double squares = 0;
        double products = 0;
        for (int i = 0; i < count; i++) {
            y[i] -= slope * x[i];
            squares += y[i] * y[i];
            products += i == 0 ? 0 : y[i] * y[i - 1];
        }
        return new Alignment(
                lagS, gain, yy > 0 ? 0.002 + squares / yy : 1, Alignment.independent(count, squares, products));
    }
}
