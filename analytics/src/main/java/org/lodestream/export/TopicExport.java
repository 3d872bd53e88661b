package org.lodestream.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.lodestream.files.OutputFile;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicReader;
import org.lodestream.records.InputException;
import org.lodestream.records.Pose;
import org.lodestream.site.Site;

/** Copies the poses topic to a folder of Parquet files, each pose once, and keeps its place in that folder. */
public record TopicExport(Site site, Cluster kafka, Path folder, Consumer<String> notes) {
    /** Finishes a file at each interval. With {@code once}, it ends where the topic ended when it began. */
    public void run(double everyS, boolean once, BooleanSupplier stopAsked) throws IOException {
        Path progressFile = folder.resolve("_offsets-" + site.topics().poses());

        try (TopicReader reader = new TopicReader(kafka, site.topics().poses());
                FileChannel lock = FileChannel.open(
                        Files.createDirectories(folder).resolve("_lock"),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.WRITE)) {
            if (lock.tryLock() == null) {
                throw new InputException("another export is writing to " + folder);
            }
            Map<Integer, Long> positions = readProgress(progressFile);
            reader.seek(positions);
            // Files are named by where they start, so those of a batch that a crash cut short can be found and made
            // again.
            ParquetFolder.delete(folder, batchName(site, positions));
            while (!stopAsked.getAsBoolean() && !(once && reader.atEnd())) {
                try (ParquetFolder files = new ParquetFolder(
                        folder,
                        batchName(site, positions),
                        site.output().format().version())) {
                    long fromNs = System.nanoTime();
                    while (!stopAsked.getAsBoolean()
                            && !(once && reader.atEnd())
                            && (System.nanoTime() - fromNs) / 1e9 < everyS) {
                        reader.poll(raw -> write(raw, files));
                    }
                    files.commit();
                }
                positions = reader.positions();
                String text = positions.entrySet().stream()
                        .map(each -> each.getKey() + " " + each.getValue() + "\n")
                        .collect(Collectors.joining());
                OutputFile.write(progressFile, List.of(), out -> out.write(text.getBytes(UTF_8)));
            }
        }
    }

    private void write(RawRecord raw, PoseSink files) {
        Pose pose;
        try {
            pose = RecordCodec.decodePose(Objects.requireNonNullElse(raw.value(), new byte[0]));
        } catch (RuntimeException e) {
            notes.accept(
                    "partition " + raw.partition() + ", offset " + raw.offset() + " is not a pose, and is left out");
            return;
        }
        files.write(pose);
    }

    private static String batchName(Site site, Map<Integer, Long> positions) {
        return site.topics().poses() + "-"
                + positions.values().stream().mapToLong(Long::longValue).sum();
    }

    private static Map<Integer, Long> readProgress(Path file) throws IOException {
        Map<Integer, Long> positions = new TreeMap<>();
        for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
            Matcher parts = Pattern.compile("(\\d{1,9}) (\\d{1,18})").matcher(line);
            if (!parts.matches()) {
                throw new InputException(file + " is damaged; export to a new folder");
            }
            positions.put(Integer.valueOf(parts.group(1)), Long.valueOf(parts.group(2)));
        }
        return positions;
    }
}
