package org.lodestream.cli;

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
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.lodestream.export.ParquetFolder;
import org.lodestream.export.PoseSink;
import org.lodestream.files.OutputFile;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicReader;
import org.lodestream.records.Pose;
import org.lodestream.site.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        description =
                "Keeps writing the poses topic to Parquet, partitioned by date. Started again, it resumes where it stopped.",
        footer = "  lodestream export --site site.yaml --bootstrap 127.0.0.1:9092 --out poses.parquet")
final class ExportCommand extends Action {
    @Mixin
    private SiteOptions siteOptions;

    @Option(names = "--bootstrap", required = true, paramLabel = "HOST:PORT", description = "The Kafka broker.")
    private String bootstrap;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder, which also holds how far the export has got.")
    private Path folder;

    @Option(names = "--every", paramLabel = "S", description = "Seconds between files (default: ${DEFAULT-VALUE}).")
    private double everyS = 300;

    @Option(names = "--once", description = "Ends where the topic ends now.")
    private boolean once;

    @Override
    void run() throws Exception {
        require(everyS > 0, "--every must be above 0");
        Site site = siteOptions.read();
        Path progressFile = folder.resolve("_offsets-" + site.topics().poses());
        CompletableFuture<?> stopAsked = once ? new CompletableFuture<>() : StopSignal.watch();
        try (TopicReader reader = new TopicReader(
                        new Cluster(bootstrap, site.kafka().properties()),
                        site.topics().poses());
                FileChannel lock = FileChannel.open(
                        Files.createDirectories(folder).resolve("_lock"),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.WRITE)) {
            require(lock.tryLock() != null, "another export is writing to " + folder);
            Map<Integer, Long> positions = readProgress(progressFile);
            reader.seek(positions);
            // Files are named by where they start, so those of a batch that a crash cut short can be found and made
            // again.
            ParquetFolder.delete(folder, batchName(site, positions));
            while (!stopAsked.isDone() && !(once && reader.atEnd())) {
                try (ParquetFolder files = new ParquetFolder(folder, batchName(site, positions))) {
                    long fromNs = System.nanoTime();
                    while (!stopAsked.isDone()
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
            note("partition " + raw.partition() + ", offset " + raw.offset() + " is not a pose, and is left out");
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
            require(parts.matches(), file + " is damaged; export to a new folder");
            positions.put(Integer.valueOf(parts.group(1)), Long.valueOf(parts.group(2)));
        }
        return positions;
    }
}
