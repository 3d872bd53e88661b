package org.lodestream.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lodestream.csv.CsvText;
import org.lodestream.flat.FlatJson;
import org.lodestream.flat.Flats;
import org.lodestream.records.Flat;
import org.lodestream.records.InputException;

/** Writes flat records as CSV or JSON Lines, as the file's extension says. "-" is CSV on standard output. */
public final class FlatWriter implements AutoCloseable {
    private final @Nullable OutputFile file;
    private final Writer text;
    private final @Nullable CsvWriter csv;
    private final List<String> columns;

    public FlatWriter(Path path, List<String> columns, List<Path> inputs, Writer standardOutput) {
        String name = path.toString().toLowerCase(Locale.ROOT);
        boolean json = name.endsWith(".jsonl") || name.endsWith(".ndjson");
        if (!json && !name.endsWith(".csv") && !name.equals("-")) {
            throw new InputException(
                    path + ": the name must end in .csv or .jsonl, or be - for CSV on standard output");
        }
        this.columns = columns;
        file = name.equals("-") ? null : new OutputFile(path, inputs);
        text = new BufferedWriter(file == null ? standardOutput : new OutputStreamWriter(file.stream(), UTF_8));
        csv = json
                ? null
                : CsvWriter.builder()
                        .lineDelimiter(LineDelimiter.LF)
                        .bufferSize(0)
                        .build(text)
                        .writeRecord(columns);
    }

    public void write(Flat flat) {
        if (csv != null) {
            Map<String, String> cells = Flats.toCells(out -> flat.fields((name, value) ->
                            out.put(name, value instanceof String words ? CsvText.guard(words) : value)))
                    .values();
            csv.writeRecord(columns.stream()
                    .map(column -> cells.getOrDefault(column, ""))
                    .toList());
            return;
        }
        try {
            text.write(new String(FlatJson.write(flat), UTF_8));
            text.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Until this is called, the file does not appear. */
    public void commit() throws IOException {
        text.flush();
        if (file != null) {
            file.commit();
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
