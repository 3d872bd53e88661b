package org.lodestream.benchmarks;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;

/** Changes a recording's rows, to try what it did not record. */
final class Rewrite {
    /** Gives a value's replacement, or NaN to leave it out. */
    interface Rule {
        double apply(long timeUs, Sensor sensor, int index, double value);
    }

    private Rewrite() {}

    static List<Row> rows(List<Row> rows, Rule rule) {
        List<Row> changed = new ArrayList<>();
        for (Row row : rows) {
            Row.Builder builder = Row.at(row.timeUs());
            boolean any = false;
            for (Sample sample : row.samples()) {
                for (int i = 0; i < sample.sensor().columns().size(); i++) {
                    double value = sample.hasAt(i)
                            ? rule.apply(row.timeUs(), sample.sensor(), i, sample.valueAt(i))
                            : Double.NaN;
                    if (!Double.isNaN(value)) {
                        builder.set(sample.sensor(), i, value);
                        any = true;
                    }
                }
            }
            if (any) {
                changed.add(builder.build());
            }
        }
        return changed;
    }
}
