package org.lodestream.records;

import org.jspecify.annotations.Nullable;

/** A record that can list itself as named values, from which CSV, JSON and Avro are all written. */
public interface Flat {
    void fields(Fields out);

    /** Takes a String, Double, Long, Integer, byte[], BigDecimal (a time in seconds), or null for no value. */
    @FunctionalInterface
    interface Fields {
        void put(String name, @Nullable Object value);
    }
}
