package org.lodestream.export;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.Position;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicTail;
import org.lodestream.records.InputException;
import org.lodestream.records.Pose;
import org.lodestream.site.Site;

/** Copies the poses topic to a folder of Parquet files, each record once, and keeps its place in that folder. */
public final class TopicExport {
    /** An export that is to end does not wait for ever for a broker that has gone. */
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final Site site;
    private final Cluster kafka;
    private final Path folder;
    private final String topic;
    private final Consumer<String> notes;
    private @Nullable String toldProblem;
    private long troubledSinceNs;

    public TopicExport(Site site, Cluster kafka, Path folder, Consumer<String> notes) {
        this.site = site;
        this.kafka = kafka;
        this.folder = folder;
        this.notes = notes;
        topic = site.topics().poses();
    }

    /** Finishes files at each interval. With {@code once}, it ends when it has what the topic held at its start. */
    public void run(double everyS, boolean once, BooleanSupplier stopAsked) throws IOException, InterruptedException {
        InputException.require(kafka.find(topic) != null, "there is no topic " + topic + " at " + kafka.bootstrap());
        try (FileChannel lock = FileChannel.open(
                        Files.createDirectories(folder).resolve("_lock"),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.WRITE);
                TopicTail tail = new TopicTail(kafka, topic, true, loss -> notes.accept("Warning: " + loss))) {
            InputException.require(lock.tryLock() != null, "another export is writing to " + folder);
            recover().forEach(tail::follow);
            BooleanSupplier done = () -> stopAsked.getAsBoolean() || (once && tail.caughtUpMs() > 0);
            while (!done.getAsBoolean()) {
                writeBatch(tail, everyS, once, done);
            }
        }
    }

    private Path journalFile() {
        return folder.resolve("_journal-" + topic);
    }

    private Map<Integer, Position> recover() throws IOException {
        Journal journal = Journal.read(journalFile());
        for (Path file : journal == null ? List.<Path>of() : journal.files()) {
            ParquetFolder.publish(folder.resolve(file));
        }
        ParquetFolder.deleteUnfinished(folder, topic + "-");
        return journal != null ? journal.positions() : new PlainOffsets(folder, topic).migrate(kafka, notes);
    }

    private void writeBatch(TopicTail tail, double everyS, boolean once, BooleanSupplier done)
            throws IOException, InterruptedException {
        Map<Integer, Position> before = Map.copyOf(tail.positions());
        try (ParquetFolder files = new ParquetFolder(
                folder, topic + "-" + UUID.randomUUID(), site.output().format().version())) {
            long fromNs = System.nanoTime();
            do {
                tail.poll(raw -> write(raw, files));
                watch(tail.problem(), once);
            } while (!done.getAsBoolean() && (System.nanoTime() - fromNs) / 1e9 < everyS);
            if (tail.topicId() == null || tail.positions().equals(before)) {
                return;
            }
            List<Path> finished = files.finish();
            new Journal(
                            tail.positions(),
                            finished.stream().map(folder::relativize).toList())
                    .write(journalFile());
            for (Path file : finished) {
                ParquetFolder.publish(file);
            }
            new PlainOffsets(folder, topic).write(tail.positions());
        }
    }

    private void watch(@Nullable String problem, boolean once) throws IOException {
        if (!Objects.equals(problem, toldProblem)) {
            notes.accept(problem == null ? "The export goes on" : "Waiting: " + problem);
            toldProblem = problem;
            troubledSinceNs = System.nanoTime();
        }
        if (once && problem != null && System.nanoTime() - troubledSinceNs > PATIENCE.toNanos()) {
            throw new IOException("cannot export: " + problem);
        }
    }

    private void write(RawRecord raw, PoseSink files) {
        Pose pose = RecordCodec.poseOrNull(raw);
        if (pose == null) {
            notes.accept(
                    "partition " + raw.partition() + ", offset " + raw.offset() + " is not a pose, and is left out");
        } else {
            files.write(pose);
        }
    }
}
