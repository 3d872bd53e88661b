package org.lodestream.csv;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lodestream.records.ByteInput;
import org.lodestream.records.Cells;
import org.lodestream.records.Digest;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.records.TextInput;

/** A CSV table that a site keeps, and that people may edit. A line above its header may state its version. */
public final class VersionedTable {
    private static final Pattern VERSION = Pattern.compile("(?i)\\W*+lodestream [a-z ]{1,40} version (\\d{1,9})\\b.*");

    private static final Pattern FRAME = Pattern.compile("(?i)\\W*+lodestream .* frame (\\w{1,64})\\b.*");
    private static final int MAX_ROWS = 250_000;

    private VersionedTable() {}

    /** The table under a line that states its kind, such as "marker map", its version, and a frame of its own. */
    public static byte[] marked(String kind, int version, String table) {
        return ("# Lodestream " + kind + " version " + version + " frame " + Digest.shortOf(table) + "\n" + table)
                .getBytes(StandardCharsets.UTF_8);
    }

    /** The name of the frame that the first line states, or else empty. */
    public static String frame(String file, byte[] bytes) {
        try (BufferedInputStream in = ByteInput.unpacked(new ByteArrayInputStream(bytes))) {
            Matcher stated = FRAME.matcher(
                    new TextInput(in, null).head().stream().findFirst().orElse(""));
            return stated.matches() ? stated.group(1) : "";
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }

    /** Reads every row. The first bad one ends it, with an error that names the line. */
    public static void forEach(String file, byte[] bytes, String firstColumn, int version, Consumer<Cells> action) {
        try (BufferedInputStream in = ByteInput.unpacked(new ByteArrayInputStream(bytes))) {
            TextInput text = new TextInput(in, null);
            Matcher stated = VERSION.matcher(text.head().stream().findFirst().orElse(""));
            if (stated.matches() && Integer.parseInt(stated.group(1)) > version) {
                throw new InputException(
                        file + " is of version " + stated.group(1) + "; this Lodestream reads version " + version);
            }
            Lines lines = CsvLines.open(text, List.of(firstColumn));
            if (!lines.names().contains(firstColumn)) {
                throw new IOException("found no header with the column " + firstColumn);
            }
            try {
                int rows = 0;
                for (Cells cells = lines.next(); cells != null; cells = lines.next()) {
                    if (cells.values().isEmpty()) {
                        continue;
                    }
                    if (++rows > MAX_ROWS) {
                        throw new InputException(Text.format("the table is over the limit of %,d rows", MAX_ROWS));
                    }
                    action.accept(cells);
                }
            } catch (InputException | IOException e) {
                throw new InputException(file + ":" + lines.number() + ": " + e.getMessage(), e);
            }
            text.requireWhole();
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }
}
