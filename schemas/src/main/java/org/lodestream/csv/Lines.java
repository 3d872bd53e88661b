package org.lodestream.csv;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Cells;

/** The rows of a file in one format. */
public interface Lines {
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
