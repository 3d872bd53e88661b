package org.lodestream.csv;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Cells;

/** The rows of a file in one format. */
public interface Lines {
    /** The column names that the file starts with, or none in a format whose columns are fixed. */
    default List<String> names() {
        return List.of();
    }

    /** Frees what the format itself holds. */
    default void close() throws IOException {}

    /** The next row, or null at the end. An {@link InputException} spoils that row alone. */
    @Nullable
    Cells next() throws IOException;

    /** The line on which the last row began. */
    long number();

    /** What the user should know of the file, once it has been read. */
    default List<String> notes() {
        return List.of();
    }
}
