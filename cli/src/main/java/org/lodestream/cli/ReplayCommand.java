package org.lodestream.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lodestream.api.Localizer;
import org.lodestream.avro.WireSchema;
import org.lodestream.export.PoseFiles;
import org.lodestream.export.PoseSink;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicReader;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Batch;
import org.lodestream.records.Decoded;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "replay",
        description = "Localizes a stretch of the readings topic again, and leaves the live job alone.",
        footer =
                "  lodestream replay --site site.yaml --bootstrap 127.0.0.1:9092 --from 2025-01-01 --smooth --out january.parquet")
final class ReplayCommand extends Action {
    /** A robot's clock may run this far ahead of the time at which its records were sent. */
    private static final long CLOCK_AHEAD_MS = 3_600_000;

    /** Readings just after the range release its last poses, whatever the sensors' time offsets. */
    private static final long RUN_ON_US = 5_000_000;

    @Mixin
    private SiteOptions siteOptions;

    @Mixin
    private TimeRange range;

    @Option(names = "--bootstrap", required = true, paramLabel = "HOST:PORT", description = "The Kafka broker.")
    private String bootstrap;

    @Option(names = "--robot", split = ",", paramLabel = "ID", description = "Only these robots.")
    private Set<String> robots = new HashSet<>();

    @Option(
            names = "--warm-up",
            paramLabel = "S",
            description = "Seconds of readings before --from that are run but not written (default: ${DEFAULT-VALUE}).")
    private double warmUpS = 600;

    @Option(names = "--smooth", description = "Lets later readings correct each pose too.")
    private boolean smooth;

    @Option(names = "--out", paramLabel = "POSES", description = PoseFiles.CHOICES)
    private @Nullable Path file;

    @Option(
            names = "--out-topic",
            paramLabel = "NAME",
            description = "A topic instead, which is made if it is missing.")
    private @Nullable String topic;

    @Override
    void run() throws IOException, InterruptedException {
        require((file == null) != (topic == null), "give either --out or --out-topic");
        require(
                warmUpS >= 0 && range.fromUs() < range.toUs(),
                "--from must come before --to, and --warm-up must not be negative");
        Site site = siteOptions.read();
        Cluster kafka = new Cluster(bootstrap, site.kafka().properties());
        long fromUs = range.fromUs();
        long toUs = range.toUs();
        long warmUpUs = (long) (Math.min(warmUpS, 1e10) * 1e6);
        long readToUs = toUs + RUN_ON_US + site.time().reorderDelayUs() + (smooth ? warmUpUs : 0);
        try (TopicReader reader = new TopicReader(kafka, site.topics().readings());
                PoseSink sink = open(site, kafka)) {
            reader.wholeFromMs().ifPresent(wholeMs -> {
                if (fromUs / 1000 < wholeMs) {
                    note("Part of the range is past the topic's retention: it is whole only from "
                            + Instant.ofEpochMilli(wholeMs));
                }
            });
            reader.skipTo((fromUs - warmUpUs) / 1000 - CLOCK_AHEAD_MS);
            RejectionLog rejections = new RejectionLog(this::note);
            LocalizeResults results = new LocalizeResults(sink, null, rejections, this::note);
            results.keepOnly(fromUs, toUs);
            Localizer localizer = new Localizer(site, results, smooth);
            RowWindow window = new RowWindow(fromUs - warmUpUs, readToUs);
            read(reader, new Decoded() {
                @Override
                public void batch(Batch batch) {
                    List<Row> rows = window.select(batch);
                    if (!rows.isEmpty() && (robots.isEmpty() || robots.contains(batch.robotId()))) {
                        results.sawRobot(batch.robotId());
                        localizer.accept(new Batch(batch.robotId(), rows, batch.origin()));
                    }
                }

                @Override
                public void rejection(Rejection rejection) {
                    rejections.add(rejection);
                }
            });
            localizer.finish();
            results.summarise();
            require(results.anyPose(), "no pose lies in that range; --from and --to are on the robots' own clocks");
            sink.commit();
        }
    }

    private void read(TopicReader reader, Decoded out) {
        long total = reader.remaining();
        for (long tenths = 0; !reader.atEnd(); ) {
            reader.poll(raw -> RecordCodec.decode(raw, out));
            long done = 10 - (10 * reader.remaining() + total - 1) / total;
            if (done > tenths) {
                tenths = done;
                note(Text.format("Replayed %d %% of %,d records", 10 * done, total));
            }
        }
    }

    private PoseSink open(Site site, Cluster kafka) throws IOException, InterruptedException {
        if (topic == null) {
            return PoseFiles.open(requireNonNull(file), site, inputs(site), out());
        }
        Site.Topics live = site.topics();
        require(
                !Set.of(live.readings(), live.poses(), live.events(), live.rejected())
                        .contains(topic),
                topic + " belongs to the live job; choose another --out-topic");
        kafka.ensure(new Cluster.TopicPlan(topic, live.partitions(), live.outputRetentionDays()), this::note);
        TopicWriter writer = new TopicWriter(kafka, topic);
        return new PoseSink() {
            @Override
            public void write(Pose pose) {
                writer.send(
                        pose.robotId(),
                        RecordCodec.encode(pose, WireSchema.POSE, site.output().format()));
            }

            @Override
            public void commit() {
                writer.flush();
            }

            @Override
            public void close() {
                writer.close();
            }
        };
    }
}
