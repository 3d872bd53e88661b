package org.lodestream.files;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lodestream.csv.CsvLines;
import org.lodestream.csv.Lines;
import org.lodestream.nmea.NmeaLog;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Origin;
import org.lodestream.records.TextInput;

/** A CSV, JSON Lines, NMEA or TUM file, told apart by its content and read row by row. */
public final class Table implements AutoCloseable {
    /** A pose fix may go without a time. */
    private static final List<String> HEADER_NAMES = List.of("time_s", "fix_x_m");

    private final Path file;
    private final BufferedReader reader;
    private final Lines lines;

    private Table(Path file, BufferedReader reader) throws IOException {
        this.file = file;
        this.reader = reader;
        List<String> head = TextInput.head(reader);
        String first = head.stream()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .findFirst()
                .orElseThrow(() -> new InputException(file + " is empty"));
        lines = first.startsWith("{")
                ? new TextLines(reader, TextLines::json)
                : NmeaLog.looksLike(head)
                        ? new NmeaLines(reader)
                        : TextLines.isTum(first)
                                ? new TextLines(reader, TextLines::tum)
                                : CsvLines.open(file, reader, head, HEADER_NAMES);
    }

    public static Table open(Path file) {
        try {
            InputStream in = Files.newInputStream(file);
            try {
                return new Table(file, TextInput.open(in));
            } catch (IOException | InputException e) {
                in.close();
                throw e;
            }
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }

    /** Reads a whole file. The first bad row ends it, with an error that names the line. */
    public static void forEach(Path file, Consumer<Cells> action) {
        try (Table table = open(file)) {
            try {
                for (Cells cells = table.next(); cells != null; cells = table.next()) {
                    action.accept(cells);
                }
            } catch (InputException e) {
                throw new InputException(table.origin() + ": " + e.getMessage(), e);
            }
        }
    }

    /** The next row that is not blank, or null at the end. An {@link InputException} spoils that row alone. */
    public @Nullable Cells next() {
        try {
            Cells cells = lines.next();
            while (cells != null && cells.values().isEmpty()) {
                cells = lines.next();
            }
            return cells;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + origin() + ": " + e.getMessage(), e);
        }
    }

    /** What the user should know of the file, once it has been read. */
    public List<String> notes() {
        return lines.notes();
    }

    /** Where the last row stood. */
    public Origin origin() {
        return Origin.line(file.toString(), lines.number());
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
