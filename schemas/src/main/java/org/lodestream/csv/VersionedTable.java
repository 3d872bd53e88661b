package org.lodestream.csv;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.TextInput;

/** A CSV table that a site keeps, and that people may edit. A line above its header may state its version. */
public final class VersionedTable {
    private static final Pattern VERSION = Pattern.compile("(?i)\\W*lodestream [a-z ]+ version (\\d{1,9})\\b.*");

    private VersionedTable() {}

    /** The line that marks a table of this kind, such as "marker map". */
    public static String versionLine(String kind, int version) {
        return "# Lodestream " + kind + " version " + version + "\n";
    }

    /** Reads every row. The first bad one ends it, with an error that names the line. */
    public static void forEach(Path file, String firstColumn, int version, Consumer<Cells> action) {
        try (InputStream in = Files.newInputStream(file)) {
            BufferedReader reader = TextInput.open(in);
            List<String> head = TextInput.head(reader);
            if (head.isEmpty()) {
                throw new InputException(file + " is empty");
            }
            Matcher stated = VERSION.matcher(head.get(0));
            if (stated.matches() && Integer.parseInt(stated.group(1)) > version) {
                throw new InputException(
                        file + " is of version " + stated.group(1) + "; this Lodestream reads version " + version);
            }
            Lines lines = CsvLines.open(file, reader, head, List.of(firstColumn));
            try {
                for (Cells cells = lines.next(); cells != null; cells = lines.next()) {
                    if (!cells.values().isEmpty()) {
                        action.accept(cells);
                    }
                }
            } catch (InputException e) {
                throw new InputException(file + ":" + lines.number() + ": " + e.getMessage(), e);
            }
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }
}
