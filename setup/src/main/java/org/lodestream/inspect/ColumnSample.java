package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lodestream.records.Cells;

/** The first values of one of a user's columns, from which its meaning is judged. */
final class ColumnSample {
    private static final int MAX_VALUES = 5000;
    private static final int MAX_CHARS = 40;

    private final List<String> texts = new ArrayList<>();
    private final DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    private long count;

    void add(String text) {
        count++;
        if (texts.size() < MAX_VALUES) {
            texts.add(text.length() > MAX_CHARS ? text.substring(0, MAX_CHARS) : text);
        }
        if (Cells.isNumber(text)) {
            all.accept(Double.parseDouble(text));
        }
    }

    long count() {
        return count;
    }

    List<String> texts() {
        return texts;
    }

    double[] numbers() {
        return texts.stream()
                .filter(Cells::isNumber)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** Of the whole column. */
    DoubleSummaryStatistics range() {
        return all;
    }

    boolean isNumeric() {
        return all.getCount() > count / 2;
    }

    boolean isWhole() {
        return DoubleStream.of(numbers()).allMatch(value -> value == Math.rint(value));
    }

    long distinct() {
        return texts.stream().distinct().count();
    }

    double medianSize() {
        return Series.quantile(DoubleStream.of(numbers()).map(Math::abs), 0.5);
    }

    /** A total runs on in small steps that seldom turn back, and unlike a speed it does not keep returning to where it began. */
    boolean isCumulative() {
        double[] values = numbers();
        DoubleSummaryStatistics span = DoubleStream.of(values).summaryStatistics();
        double width = span.getMax() - span.getMin();
        // A step over most of the range is a counter that wraps.
        double[] steps = IntStream.range(1, values.length)
                .mapToDouble(i -> values[i] - values[i - 1])
                .filter(step -> step != 0 && Math.abs(step) < width / 2)
                .toArray();
        long reversals = IntStream.range(1, steps.length)
                .filter(i -> steps[i] * steps[i - 1] < 0)
                .count();
        double travel = DoubleStream.of(steps).map(Math::abs).sum();
        boolean runsOn = Math.abs(DoubleStream.of(steps).sum()) > 0.4 * travel
                && (width > 2 || steps.length > 0.9 * values.length);
        return steps.length >= 10 && reversals < steps.length / 8 && (runsOn || (isWhole() && width > 5000));
    }
}
