package org.lodestream.export;

import static java.util.Objects.requireNonNull;

import blue.strategic.parquet.ParquetWriter;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.lodestream.avro.WireSchema;
import org.lodestream.flat.Flats;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.InputException;
import org.lodestream.records.Pose;
import org.lodestream.records.Times;

/** Parquet files in a folder for each UTC date of the robots' clocks, as {@code date=2025-01-31/NAME-0.parquet}. */
final class ParquetFolder implements PoseSink {
    private static final long DAY_US = 86_400_000_000L;

    /** Each open file buffers its rows, and clocks that are wrong can name any number of dates. */
    private static final int MAX_OPEN = 8;

    private static final String PARTIAL = ".partial";

    private final MessageType schema;
    private final Path folder;
    private final String name;
    private final Map<Long, ParquetWriter<Pose>> open = new LinkedHashMap<>(16, 0.75f, true);
    private final List<Path> files = new ArrayList<>();

    /** The name starts the name of every file. The columns are those of the version, since readers expect a folder's files to agree. */
    ParquetFolder(Path folder, String name, FormatVersion version) {
        schema = schema(version);
        this.folder = folder;
        this.name = name;
    }

    private static MessageType schema(FormatVersion version) {
        return MessageTypeParser.parseMessageType(Flats.POSE_COLUMNS.stream()
                .filter(name -> WireSchema.POSE.has(name, version))
                .map(name -> switch (name) {
                    case "robot_id", "status", "outcomes", "health", "level" ->
                        "optional binary " + name + " (STRING);";
                    case "time_s" -> "optional double time_s; optional int64 time (TIMESTAMP(MICROS,true));";
                    case "sequence" -> "optional int64 sequence;";
                    case "segment" -> "optional int32 segment;";
                    default -> "optional double " + name + ";";
                })
                .collect(Collectors.joining(" ", "message pose { ", " }")));
    }

    /** Deletes the unfinished files whose names start as given, those of the first release too. */
    static void deleteUnfinished(Path folder, String prefix) throws IOException {
        for (Path file : find(folder, "\\.?" + Pattern.quote(prefix) + ".*\\.parquet" + Pattern.quote(PARTIAL))) {
            Files.delete(file);
        }
    }

    static List<Path> find(Path folder, String regex) throws IOException {
        try (Stream<Path> all = Files.walk(folder, 2)) {
            return all.filter(each -> String.valueOf(each.getFileName()).matches(regex))
                    .toList();
        }
    }

    static Path dateFolder(Path folder, long timeUs) {
        return folder.resolve("date=" + LocalDate.ofEpochDay(Math.floorDiv(timeUs, DAY_US)));
    }

    /** Readers of a whole folder pass over the names that start with a dot. */
    private static Path unfinished(Path file) {
        return file.resolveSibling("." + file.getFileName() + PARTIAL);
    }

    /** Gives a file that {@link #finish} has named its name, unless it has it already. It never replaces a file. */
    static void publish(Path file) throws IOException {
        if (Files.exists(unfinished(file))) {
            Files.move(unfinished(file), file);
        }
    }

    @Override
    public void write(Pose pose) {
        long day = Math.floorDiv(pose.timeUs(), DAY_US);
        try {
            if (!open.containsKey(day)) {
                open.put(day, begin(day));
            }
            requireNonNull(open.get(day)).write(pose);
        } catch (IOException e) {
            throw InputException.cannot("write", folder, e);
        }
    }

    private ParquetWriter<Pose> begin(long day) throws IOException {
        if (open.size() == MAX_OPEN) {
            requireNonNull(open.remove(open.keySet().iterator().next())).close();
        }
        Path date = Files.createDirectories(dateFolder(folder, day * DAY_US));
        Path file = IntStream.iterate(files.size(), i -> i + 1)
                .mapToObj(i -> date.resolve(name + "-" + i + ".parquet"))
                .filter(each -> !Files.exists(each) && !files.contains(each))
                .findFirst()
                .orElseThrow();
        files.add(file);
        return ParquetWriter.writeFile(
                schema,
                unfinished(file).toFile(),
                (pose, row) -> pose.fields((column, value) -> {
                    if (column.equals("time_s")) {
                        row.write(column, Times.toSeconds(pose.timeUs()));
                        row.write("time", pose.timeUs());
                    } else if (value != null && schema.containsField(column)) {
                        row.write(column, value);
                    }
                }));
    }

    /** Puts the files on the disk, still hidden, and returns the names that they are to have. They are the caller's from now on. */
    List<Path> finish() throws IOException {
        closeWriters();
        for (Path file : files) {
            try (FileChannel channel = FileChannel.open(unfinished(file), StandardOpenOption.WRITE)) {
                channel.force(true);
            }
        }
        List<Path> finished = List.copyOf(files);
        files.clear();
        return finished;
    }

    @Override
    public void commit() throws IOException {
        for (Path file : finish()) {
            publish(file);
        }
    }

    @Override
    public void close() throws IOException {
        closeWriters();
        for (Path file : files) {
            Files.deleteIfExists(unfinished(file));
        }
    }

    private void closeWriters() throws IOException {
        for (ParquetWriter<Pose> writer : open.values()) {
            writer.close();
        }
        open.clear();
    }
}
