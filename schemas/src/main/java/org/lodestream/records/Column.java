package org.lodestream.records;

/** One value of a sensor, by its name in CSV, JSON and Avro, with the range outside which it is invalid. */
public record Column(String name, boolean required, double min, double max) {
    static Column required(String name, double limit) {
        return new Column(name, true, -limit, limit);
    }

    static Column optional(String name, double limit) {
        return new Column(name, false, -limit, limit);
    }

    static Column sigma(String name) {
        return new Column(name, false, 0, Double.MAX_VALUE);
    }

    /** It never allows NaN. */
    boolean allows(double value) {
        return value >= min && value <= max;
    }
}
