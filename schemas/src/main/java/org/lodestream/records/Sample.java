package org.lodestream.records;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;

/** One valid reading of one sensor. Its values are read by their column names. */
public final class Sample implements Comparable<Sample> {
    public static final Codec<Sample> CODEC =
            new Codec<>(() -> new Sample(Sensor.PWM, 0, new double[0], null), Sample::transfer);

    private final Sensor sensor;
    private final int presentBits;
    private final double[] values;
    /** The level that a pose fix names. */
    private final @Nullable String level;

    Sample(Sensor sensor, int presentBits, double[] values, @Nullable String level) {
        this.level = level;
        this.sensor = sensor;
        this.presentBits = presentBits;
        this.values = values;
    }

    /** The array is kept. Throws {@link InputException} if a value is missing, out of range or not a number. */
    public static Sample checked(Sensor sensor, int presentBits, double[] values, @Nullable String level) {
        Sample sample =
                new Sample(sensor, presentBits, values, level == null ? null : Text.checkId(Row.FIX_LEVEL, level));
        for (int i = 0; i < values.length; i++) {
            Column column = sensor.columns().get(i);
            if (!sample.hasAt(i) && column.required()) {
                throw new InputException(column.name() + " is missing beside "
                        + sensor.columns()
                                .get(Integer.numberOfTrailingZeros(presentBits))
                                .name());
            }
            if (!Double.isFinite(values[i])) {
                throw new InputException(column.name() + " is " + values[i] + ", not a finite number");
            }
            if (values[i] < column.min() || values[i] > column.max()) {
                throw new InputException(
                        "%s is %s, outside %s to %s".formatted(column.name(), values[i], column.min(), column.max()));
            }
        }
        if (sensor == Sensor.MARKER && values[0] != Math.rint(values[0])) {
            throw new InputException("marker_id is " + values[0] + ", not a whole number");
        }
        return sample;
    }

    private static Sample transfer(StateIo io, Sample sample) {
        Sensor sensor = Sensor.ALL.get(io.field(sample.sensor.number()));
        int presentBits = io.field(sample.presentBits);
        double[] values = io.field(sample.values);
        String level = io.optional(sample.level, Codec.TEXT);
        return io.isReading() ? new Sample(sensor, presentBits, values, level) : sample;
    }

    /** {@link #CODEC} for a caller that handles many. */
    public static void transferAll(StateIo io, List<Sample> samples) {
        if (io.isReading()) {
            io.list(samples, CODEC);
            return;
        }
        io.count(samples.size());
        for (int i = 0; i < samples.size(); i++) {
            transfer(io, samples.get(i));
        }
    }

    public Sensor sensor() {
        return sensor;
    }

    /** Empty unless this is a pose fix that names its level. */
    public String level() {
        return level == null ? "" : level;
    }

    public boolean has(String column) {
        return hasAt(sensor.indexOf(column));
    }

    /** Zero where an optional value is absent. */
    public double value(String column) {
        return values[sensor.indexOf(column)];
    }

    public double valueOr(String column, double fallback) {
        return has(column) ? value(column) : fallback;
    }

    /** By the place in {@link Sensor#columns()}, for code that walks all of them. */
    public boolean hasAt(int index) {
        return (presentBits & (1 << index)) != 0;
    }

    public double valueAt(int index) {
        return values[index];
    }

    /** The fixed rule that breaks ties in time, so that the order of arrival never matters. */
    @Override
    public int compareTo(Sample other) {
        if (sensor != other.sensor) {
            return sensor.compareTo(other.sensor);
        }
        int byValues = Arrays.compare(values, other.values);
        return byValues != 0
                ? byValues
                : presentBits != other.presentBits
                        ? Integer.compare(presentBits, other.presentBits)
                        : level().compareTo(other.level());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sample sample && compareTo(sample) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * sensor.name().hashCode() + Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return sensor + Arrays.toString(values);
    }
}
