package org.lodestream.records;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One valid reading of one sensor. Values are indexed as {@link Sensor#columns()}. */
public final class Sample implements Comparable<Sample> {
    private final Sensor sensor;
    private final int presentBits;
    private final double[] values;

    @SuppressWarnings("unused") // Avro restores stored samples through it.
    private Sample() {
        this(Sensor.PWM, 0, new double[0]);
    }

    Sample(Sensor sensor, int presentBits, double[] values) {
        this.sensor = sensor;
        this.presentBits = presentBits;
        this.values = values;
    }

    public Sensor sensor() {
        return sensor;
    }

    public boolean has(int index) {
        return (presentBits & (1 << index)) != 0;
    }

    /** Zero where an optional value is absent. */
    public double value(int index) {
        return values[index];
    }

    public double valueOr(int index, double fallback) {
        return has(index) ? values[index] : fallback;
    }

    /** The fixed rule that breaks ties in time, so that the order of arrival never matters. */
    @Override
    public int compareTo(Sample other) {
        if (sensor != other.sensor) {
            return sensor.compareTo(other.sensor);
        }
        int byValues = Arrays.compare(values, other.values);
        return byValues != 0 ? byValues : Integer.compare(presentBits, other.presentBits);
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
