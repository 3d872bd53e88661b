package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lodestream.avro.AvroReadings;
import org.lodestream.avro.WireSchema;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.files.Table;
import org.lodestream.flat.Flats;
import org.lodestream.floormap.FloorMap;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.markermap.MarkerMap;
import org.lodestream.records.Decoded;
import org.lodestream.records.Encoding;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.WireFormat;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import org.lodestream.sitemaps.SiteMaps;

/** What a user stored with the first release opens whole, and its job and its export carry on. */
@Timeout(120)
class ReleaseTest {
    private static final int RECORDS_BEFORE_SAVEPOINT = 40;
    private static final int POSES_BEFORE_SAVEPOINT = 385;
    private static final Map<String, Long> LAST_SEQUENCES =
            Map.of("amr-01", 117L, "amr-02", 57L, "scout-01", 32L, "shuttle-01", 77L, "yard-01", 97L);

    @TempDir
    private Path folder;

    @Test
    void theSiteFileAndEachKindOfMapOpen() {
        SiteMaps maps = SiteMaps.load(SiteFile.read(Released.SITE));

        assertThat(maps.get(MagneticMap.class).surveyedAreaM2()).isGreaterThan(50);
        assertThat(maps.get(MarkerMap.class).markers()).hasSize(3);
        assertThat(maps.get(FloorMap.class).landmarks()).hasSize(16);
    }

    @Test
    void readingsAreTheSameInAvroAndJson() throws IOException {
        assertThat(rows(Encoding.AVRO)).hasSizeGreaterThan(50).isEqualTo(rows(Encoding.JSON));
    }

    private static List<Row> rows(Encoding encoding) throws IOException {
        List<Row> rows = new ArrayList<>();
        Decoded out = Decoded.of(batch -> rows.addAll(batch.rows()), rejection -> {
            throw new AssertionError(rejection.detail());
        });
        Released.records("readings", encoding)
                .forEach(value -> RecordCodec.decode(new RawRecord("t", 0, 0, 0, null, value), out));
        return rows;
    }

    @Test
    void posesAreTheSameInAvroAndJson() throws IOException {
        assertThat(Released.records("poses", Encoding.AVRO))
                .hasSize(5)
                .map(RecordCodec::decodePose)
                .isEqualTo(Released.records("poses", Encoding.JSON).stream()
                        .map(RecordCodec::decodePose)
                        .toList());
    }

    @ParameterizedTest
    @EnumSource(names = {"AVRO", "JSON"})
    void eventsAndRejectionsAreRead(Encoding encoding) throws IOException {
        assertThat(Released.records("events", encoding))
                .hasSize(5)
                .map(bytes -> RecordCodec.decode(bytes, WireSchema.EVENT).text("detail"))
                .contains("initializing to tracking");
        assertThat(RecordCodec.decode(Released.records("rejected", encoding).get(0), WireSchema.REJECTION)
                        .values())
                .containsEntry("robot_id", "stranger")
                .containsEntry("reason", "unknown_profile");
    }

    @Test
    void aVersionOneSiteWritesTheReleasedBytes() throws IOException {
        WireFormat format = SiteFile.read(Released.SITE).output().format();
        assertThat(SiteFile.parse("", Released.SITE).output().format()).isEqualTo(format);

        for (byte[] value : Released.records("readings", Encoding.AVRO)) {
            AvroReadings.Unchecked read = AvroReadings.decode(value, 100);
            assertThat(RecordCodec.encode(
                            read.robotId(),
                            read.rows().stream().map(Row.Builder::build).toList(),
                            format))
                    .isEqualTo(value);
        }
        for (var topic : Map.of("poses", WireSchema.POSE, "events", WireSchema.EVENT, "rejected", WireSchema.REJECTION)
                .entrySet()) {
            for (byte[] value : Released.records(topic.getKey(), Encoding.AVRO)) {
                assertThat(RecordCodec.encode(topic.getValue().decode(value), topic.getValue(), format))
                        .isEqualTo(value);
            }
        }
        assertThat(new String(
                        RecordCodec.encode(
                                "r", List.of(Row.at(0).set("speed_y_mps", 1).build()), format),
                        UTF_8))
                .startsWith("{")
                .contains("speed_y_mps");
    }

    @Test
    void csvColumnsAreOnlyAppended() throws IOException {
        String header =
                Files.readAllLines(Released.FOLDER.resolve("last-poses.csv")).get(0);

        assertThat(Ran.succeeding(
                                "localize",
                                "--site",
                                Released.SITE,
                                Released.FOLDER.resolve("after.jsonl.gz"),
                                "--out",
                                "-")
                        .out())
                .startsWith(header + ",speed_mps,");
    }

    @Test
    void theJobAndTheExportGoOnWithNoGapInSequence() throws Exception {
        Site site = SiteFile.read(Released.SITE);
        Map<String, Pose> ends = new HashMap<>();
        Table.forEach(
                Released.FOLDER.resolve("last-poses.csv"),
                cells -> ends.put(cells.robotId(null), Flats.toPose(cells, "")));
        Path export = Released.copy("export", folder.resolve("export"));
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            Cluster kafka = broker.cluster();
            Path checkpoints = folder.resolve("checkpoints");
            Released.copy(
                    "savepoint",
                    checkpoints
                            .resolve(KafkaJob.ensureTopics(site.topics(), kafka, note -> {}))
                            .resolve("savepoint"));
            // These stand for the records that the release had passed, and would show if they were read again.
            fill(kafka, site.topics().readings(), RECORDS_BEFORE_SAVEPOINT, new byte[1]);
            fill(
                    kafka,
                    site.topics().poses(),
                    POSES_BEFORE_SAVEPOINT,
                    Released.records("poses", Encoding.AVRO).get(0));
            Ran.succeeding(
                    "send",
                    "--site",
                    Released.SITE,
                    "--bootstrap",
                    kafka.bootstrap(),
                    Released.FOLDER.resolve("after.jsonl.gz"));

            List<byte[]> written = new ArrayList<>();
            Map<String, List<Pose>> resumed = Map.of();
            try (EmbeddedJob job = EmbeddedJob.start(site, kafka, checkpoints, KafkaJob.Until.STOPPED, note -> {})
                    .closingInBackground()) {
                job.awaitRunning();
                while (!caughtUp(resumed, ends)) {
                    written.clear();
                    kafka.readAll(site.topics().poses(), written::add);
                    resumed = written.stream()
                            .skip(POSES_BEFORE_SAVEPOINT)
                            .map(RecordCodec::decodePose)
                            .collect(Collectors.groupingBy(Pose::robotId));
                }
            }

            resumed.forEach((id, poses) -> {
                long first = LAST_SEQUENCES.get(id) + 1;
                Pose last = poses.get(poses.size() - 1);
                assertThat(poses)
                        .map(Pose::sequence)
                        .isEqualTo(LongStream.range(first, first + poses.size())
                                .boxed()
                                .toList());
                assertThat(last.status()).as(id).isEqualTo(ends.get(id).status());
                // A live job still holds the last 0.3 s, in which a robot drives at most 0.35 m.
                assertThat(Math.hypot(
                                last.xM() - ends.get(id).xM(),
                                last.yM() - ends.get(id).yM()))
                        .as(id)
                        .isLessThan(0.4);
            });
            assertThat(written)
                    .as("the released header")
                    .allMatch(bytes -> Arrays.equals(bytes, 0, 10, written.get(0), 0, 10));
            assertThat(SmallSite.topic(kafka, site.topics().rejected(), WireSchema.REJECTION))
                    .isEmpty();
            Ran.succeeding(
                    "export", "--site", Released.SITE, "--bootstrap", kafka.bootstrap(), "--out", export, "--once");
        }
        assertThat(count(export, "count(*)"))
                .isGreaterThanOrEqualTo(POSES_BEFORE_SAVEPOINT + 190)
                .isEqualTo(count(export, "count(DISTINCT (robot_id, sequence))"));
        assertThat(count(export, "max(sequence) + 1 - count(*)", "WHERE robot_id = 'amr-01'"))
                .isZero();
    }

    private static boolean caughtUp(Map<String, List<Pose>> poses, Map<String, Pose> ends) {
        return ends.values().stream()
                .allMatch(end -> poses.getOrDefault(end.robotId(), List.of()).stream()
                        .anyMatch(pose -> pose.sequence() >= end.sequence() - 3));
    }

    private static void fill(Cluster kafka, String topic, int records, byte[] value) {
        try (TopicWriter writer = new TopicWriter(kafka, topic)) {
            IntStream.range(0, records).forEach(i -> writer.send("amr-01", value));
            writer.flush();
        }
    }

    private static long count(Path export, String what, String... where) throws SQLException {
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                ResultSet result = duck.createStatement()
                        .executeQuery(
                                "SELECT " + what + " FROM '" + export + "/*/*.parquet' " + String.join("", where))) {
            result.next();
            return result.getLong(1);
        }
    }
}
