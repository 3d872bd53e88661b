package org.lodestream.files;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lodestream.csv.CsvLines;
import org.lodestream.csv.Lines;
import org.lodestream.csv.Spelling;
import org.lodestream.layout.ColumnRule;
import org.lodestream.layout.Layout;
import org.lodestream.layout.LogSettings;
import org.lodestream.layout.Purpose;
import org.lodestream.layout.RosSettings;
import org.lodestream.nmea.NmeaLines;
import org.lodestream.packing.Packing;
import org.lodestream.packing.Spool;
import org.lodestream.records.ByteInput;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.TextInput;
import org.lodestream.ros.RosRecording;
import org.lodestream.ulog.UlogLines;

/** Opens a user's logs, surveys and trajectories as the site file describes them. */
public record Tables(LogSettings settings, ByteInput bytes, Consumer<String> warnings, Inputs inputs) {
    /** For files in our own columns. */
    public static final Tables PLAIN = new Tables(LogSettings.NONE, ByteInput.FILES, warning -> {});

    private static final Map<String, String> OTHER_FORMATS = Map.of(
            "PK\3\4", "it is a workbook or a zip archive; save the sheet as CSV, or unpack it",
            "\u00d0\u00cf\u0011\u00e0", "it is a workbook; save the sheet as CSV",
            "\u00fd7zXZ", "it is packed with xz; unpack it",
            "#ROSRECORD", "it is a bag of a version before 2.0; update it with \"rosbag fix\"",
            "PAR1", "it is Parquet; export it as CSV");

    public Tables(LogSettings settings, ByteInput bytes, Consumer<String> warnings) {
        this(settings, bytes, warnings, Inputs.NONE);
    }

    public Tables with(LogSettings other) {
        return new Tables(other, bytes, warnings, inputs);
    }

    /** For a pass whose warnings another pass gives. */
    public Tables quiet() {
        return new Tables(settings, bytes, warning -> {}, inputs);
    }

    /** The format is told from the content. That a ROS recording holds many topics is why the purpose matters. */
    public Table open(Path file, Purpose purpose) {
        List<String> notes = new ArrayList<>();
        List<Path> parts = inputs.parts(file, notes::add);
        try {
            RosRecording known = inputs.surveyed(file);
            if (known != null) {
                return ros(file, parts.get(0), known, purpose);
            }
            BufferedInputStream in = Packing.open(bytes, parts.get(0));
            try {
                if (!RosRecording.startsIn(in)) {
                    return open(file, in, purpose);
                }
                boolean pipe = Spool.isPipe(parts.get(0));
                List<Path> stored = pipe ? List.of(Spool.of(in)) : parts;
                in.close();
                return ros(
                        file,
                        parts.get(0),
                        inputs.keep(file, RosRecording.of(file, stored, bytes, null, notes)),
                        purpose);
            } catch (IOException | InputException e) {
                in.close();
                throw e;
            }
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }

    /** Whether the file is a ROS recording that can be looked at now and read later, as a pipe cannot. */
    public boolean isRecording(Path file) {
        Path first = inputs.parts(file, note -> {}).get(0);
        if (Spool.isPipe(first)) {
            return false;
        }
        try (BufferedInputStream in = Packing.open(bytes, first)) {
            return RosRecording.startsIn(in);
        } catch (IOException saidWhenItIsRead) {
            return false;
        }
    }

    /** Reads a whole file. The first bad row ends it, with an error that names the line. */
    public void forEach(Path file, Purpose purpose, Consumer<Cells> action) {
        try (Table table = open(file, purpose)) {
            table.forEachOrThrow(action);
        }
    }

    private Table ros(Path file, Path firstPart, RosRecording recording, Purpose purpose) {
        Layout layout = LogSettings.choose(settings.candidates(firstPart, false), ColumnRule.COLUMNS);
        RosSettings ros = settings.ros();
        // A layout that cures the twist would be passed by if the pose were read.
        boolean curesTwist = (layout.hasRule("speed_mps") || layout.hasRule("yaw_rate_radps"))
                && ros.odometry() == RosSettings.Odometry.AUTO;
        return new Table(
                new Table.Name(file, firstPart),
                InputStream.nullInputStream(),
                recording.lines(curesTwist ? ros.with(RosSettings.Odometry.TWIST) : ros, purpose),
                layout,
                List::of,
                warnings);
    }

    private Table open(Path file, BufferedInputStream in, Purpose purpose) throws IOException {
        Table.Name name = new Table.Name(file, file);
        if (ByteInput.startsWith(in, UlogLines.MAGIC)) {
            return new Table(
                    name,
                    in,
                    new UlogLines(in),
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
        Charset encoding = candidates.stream()
                .map(Layout::encoding)
                .filter(Objects::nonNull)
                .findFirst()
                .map(Charset::forName)
                .orElse(null);
        TextInput text = new TextInput(in, encoding);
        Lines lines = lines(text, candidates);
        Layout layout = lines.names().isEmpty() ? Layout.OURS : LogSettings.choose(candidates, lines.names());
        boolean mappedByHand =
                layout.columns().stream().anyMatch(rule -> rule.from().startsWith("field."));
        if (RosRecording.isRostopic(lines.names()) && !mappedByHand) {
            if (Spool.isPipe(file)) {
                throw new IOException("rostopic's CSV is read twice, so save it to a file first");
            }
            in.close();
            return ros(
                    file,
                    file,
                    inputs.keep(file, RosRecording.of(file, List.of(file), bytes, encoding, List.of())),
                    purpose);
        }
        return new Table(name, in, lines, layout, text::notes, warnings);
    }

    private static Lines lines(TextInput text, List<Layout> candidates) throws IOException {
        // A pose fix may go without a time.
        List<String> known = Stream.concat(
                        Stream.of("time_s", "fix_x_m"),
                        candidates.stream().map(layout -> layout.rule("time_s").from()))
                .toList();
        List<String> head = text.head();
        // A receiver's log may begin with a long banner in any format, so only a log that names its time is spared the
        // search.
        boolean namesTime = head.stream()
                .map(Spelling::name)
                .anyMatch(line -> known.stream().anyMatch(name -> hasWord(line, name)));
        boolean json = JsonLines.looksLike(head);
        if (namesTime ? !json && NmeaLines.looksLike(head) : NmeaLines.looksLike(text.longHead())) {
            return new NmeaLines(text);
        }
        if (json) {
            return new JsonLines(text);
        }
        return TumLines.looksLike(head) ? new TumLines(text) : CsvLines.open(text, known);
    }

    private static boolean hasWord(String line, String word) {
        return Pattern.compile("(?<!\\w)" + Pattern.quote(word) + "(?!\\w)")
                .matcher(line)
                .find();
    }
}
