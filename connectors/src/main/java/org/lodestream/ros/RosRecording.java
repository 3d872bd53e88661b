package org.lodestream.ros;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lodestream.layout.Purpose;
import org.lodestream.layout.RosSettings;
import org.lodestream.packing.Packing;
import org.lodestream.packing.Spool;
import org.lodestream.records.ByteInput;
import org.lodestream.records.TextInput;

/**
 * A ROS recording in one file or several. It is read twice: what a topic means depends on transforms and on other topics that may
 * come much later, so a first pass looks at everything.
 */
public final class RosRecording {
    private final Path name;
    private final List<Path> parts;
    private final ByteInput bytes;
    private final List<String> notes;
    private final @Nullable Charset encoding;
    /** Of the SQLite files that cannot be opened where they lie. */
    private final Map<Path, Path> copies = new HashMap<>();

    private final Map<Path, Long> startsNs = new HashMap<>();
    private final Contents contents;

    private RosRecording(Path name, List<Path> parts, ByteInput bytes, @Nullable Charset encoding, List<String> notes)
            throws IOException {
        this.name = name;
        this.parts = parts;
        this.bytes = bytes;
        this.encoding = encoding;
        this.notes = notes;
        contents = Contents.of(wanted -> new MergedParts(parts, startsNs, true, part -> open(part, wanted), notes));
    }

    /** Whether the stream starts as a bag, an MCAP file or an SQLite file does. */
    public static boolean startsIn(BufferedInputStream in) throws IOException {
        return ByteInput.startsWith(in, Bag.MAGIC)
                || ByteInput.startsWith(in, Mcap.MAGIC)
                || ByteInput.startsWith(in, SqliteBag.MAGIC);
    }

    /** Whether these are the columns that rostopic writes for a type that is read. */
    public static boolean isRostopic(List<String> names) {
        return RostopicCsv.typeOf(names) != null;
    }

    /** Makes the first pass. The parts must be readable more than once. */
    public static RosRecording of(
            Path name, List<Path> parts, ByteInput bytes, @Nullable Charset encoding, List<String> notes)
            throws IOException {
        return new RosRecording(name, parts, bytes, encoding, notes);
    }

    public RosLines lines(RosSettings settings, Purpose purpose) {
        return new RosLines(
                new TopicPlan(contents, settings, purpose),
                wanted -> new MergedParts(parts, startsNs, false, part -> open(part, wanted), notes),
                settings.clock(),
                purpose);
    }

    private Messages open(Path part, Predicate<Container.Channel> wanted) throws IOException {
        BufferedInputStream in = Packing.open(bytes, part);
        try {
            if (ByteInput.startsWith(in, SqliteBag.MAGIC)) {
                try (in) {
                    return sqlite(part, in, wanted);
                }
            }
            if (parts.size() > 1 && !startsIn(in)) {
                throw new IOException("it is no ROS recording");
            }
            return startsIn(in)
                    ? new MessageReader(in, wanted)
                    : new RostopicCsv(name, new TextInput(in, encoding), wanted);
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    private Messages sqlite(Path part, InputStream content, Predicate<Container.Channel> wanted) throws IOException {
        // A recorder that was killed leaves its newest messages in a log beside the file.
        Path log = Path.of(part + "-wal");
        boolean hasLog = Files.isRegularFile(log) && Files.size(log) > 0;
        if (!hasLog && Files.isRegularFile(part)) {
            try (BufferedInputStream stored = new BufferedInputStream(Files.newInputStream(part))) {
                if (ByteInput.startsWith(stored, SqliteBag.MAGIC)) {
                    return new SqliteBag(part, false, wanted);
                }
            }
        }
        Path copy = copies.get(part);
        if (copy == null) {
            copy = Spool.of(content);
            copies.put(part, copy);
            if (hasLog) {
                Files.copy(log, Path.of(copy + "-wal")).toFile().deleteOnExit();
            }
        }
        return new SqliteBag(copy, true, wanted);
    }
}
