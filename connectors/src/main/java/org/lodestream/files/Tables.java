package org.lodestream.files;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lodestream.csv.CsvLines;
import org.lodestream.csv.Lines;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Layout;
import org.lodestream.layout.LogSettings;
import org.lodestream.layout.Purpose;
import org.lodestream.nmea.NmeaLog;
import org.lodestream.records.ByteInput;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.TextInput;
import org.lodestream.ros.RosLines;

/** Opens a user's logs, surveys and trajectories as the site file describes them. */
public record Tables(LogSettings settings, ByteInput bytes, Consumer<String> warnings) {
    /** For files in our own columns. */
    public static final Tables PLAIN = new Tables(LogSettings.NONE, ByteInput.FILES, warning -> {});

    private static final Map<String, String> OTHER_FORMATS = Map.of(
            "PK\3\4", "it is a workbook or a zip archive; save the sheet as CSV, or unpack it",
            "\u00d0\u00cf\u0011\u00e0", "it is a workbook; save the sheet as CSV",
            "SQLite format 3", "it is an SQLite bag; turn it into MCAP with \"ros2 bag convert\"",
            "#ROSRECORD", "it is a bag of a version before 2.0; update it with \"rosbag fix\"",
            "PAR1", "it is Parquet; export it as CSV");

    public Tables with(LogSettings other) {
        return new Tables(other, bytes, warnings);
    }

    /** The format is told from the content. That a ROS recording holds many topics is why the purpose matters. */
    public Table open(Path file, Purpose purpose) {
        try {
            BufferedInputStream in = bytes.open(file);
            try {
                return open(file, in, purpose);
            } catch (IOException | InputException e) {
                in.close();
                throw e;
            }
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }

    /** Reads a whole file. The first bad row ends it, with an error that names the line. */
    public void forEach(Path file, Purpose purpose, Consumer<Cells> action) {
        try (Table table = open(file, purpose)) {
            table.forEach(action, rejection -> {
                throw new InputException(rejection.place() + ": " + rejection.detail());
            });
        }
    }

    private Table open(Path file, BufferedInputStream in, Purpose purpose) throws IOException {
        RosLines ros = RosLines.openIfRecording(in, settings.ros(), purpose);
        if (ros != null) {
            return new Table(
                    file,
                    in,
                    ros,
                    LogSettings.choose(settings.candidates(file, false), ColumnRule.COLUMNS),
                    List::of,
                    warnings);
        }
        for (Map.Entry<String, String> other : OTHER_FORMATS.entrySet()) {
            if (ByteInput.startsWith(in, other.getKey())) {
                throw new IOException(other.getValue());
            }
        }
        List<Layout> candidates = settings.candidates(file, true);
        TextInput text = new TextInput(
                in,
                candidates.stream()
                        .map(Layout::encoding)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .map(Charset::forName)
                        .orElse(null));
        Lines lines = lines(text, candidates);
        return new Table(
                file,
                in,
                lines,
                lines.names().isEmpty() ? Layout.OURS : LogSettings.choose(candidates, lines.names()),
                text::notes,
                warnings);
    }

    private static Lines lines(TextInput text, List<Layout> candidates) throws IOException {
        List<String> head = text.head();
        if (JsonLines.looksLike(head)) {
            return new JsonLines(text);
        }
        if (NmeaLog.looksLike(head)) {
            return new NmeaLines(text);
        }
        if (TumLines.looksLike(head)) {
            return new TumLines(text);
        }
        // A pose fix may go without a time.
        return CsvLines.open(
                text,
                Stream.concat(
                                Stream.of("time_s", "fix_x_m"),
                                candidates.stream()
                                        .map(layout -> layout.rule("time_s").from()))
                        .toList());
    }
}
