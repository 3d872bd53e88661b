package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.avro.WireSchema;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.evaluation.Comparison;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.ReadingsSender;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Encoding;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.records.WireFormat;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** The whole job, on a real broker and a real Flink cluster. */
@Timeout(180)
class KafkaJobTest {
    private static EmbeddedBroker broker;
    private static Map<String, List<Pose>> expected;

    @TempDir
    private Path checkpoints;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        broker = EmbeddedBroker.start(folder.resolve("kafka"), 0);
        // The last two robots have no start pose, so the whole-map search runs too.
        Path start = Files.write(
                folder.resolve("start.csv"), Files.readAllLines(SmallSite.START).subList(0, 3));
        expected = SmallSite.localized(folder, start, SmallSite.LOG);
        assertThat(expected.values())
                .hasSize(4)
                .allMatch(poses -> poses.size() == 401 && poses.get(400).status() == Status.TRACKING);
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    private static Site siteWithOwnTopics(String... overrides) throws Exception {
        String prefix = UUID.randomUUID().toString();
        Site site = SiteFile.read(
                SmallSite.SITE,
                Stream.concat(
                                Stream.of("readings", "poses", "events", "rejected")
                                        .map(topic -> "topics." + topic + "=" + prefix + topic),
                                Stream.of(overrides))
                        .toArray(String[]::new));
        KafkaJob.ensureTopics(site.topics(), broker.cluster(), note -> {});
        return site;
    }

    private static List<Row> rows(int robot) {
        return robot < 2
                ? SmallSite.FLEET.get(robot).rowsFromStart()
                : SmallSite.FLEET.get(robot).rows();
    }

    private static void send(Site site, Encoding encoding, int rowsPerRecord, UnaryOperator<List<Row>> choose) {
        try (ReadingsSender sender = new ReadingsSender(
                broker.cluster(), site.topics().readings(), WireFormat.current(encoding), rowsPerRecord)) {
            for (int robot = 0; robot < 4; robot++) {
                for (Row row : choose.apply(rows(robot))) {
                    sender.send(SmallSite.FLEET.get(robot).robotId(), row);
                }
            }
            sender.flush();
        }
    }

    private Map<String, List<Pose>> run(Site site) throws Exception {
        try (EmbeddedJob job = EmbeddedJob.start(
                        site, broker.cluster(), checkpoints, KafkaJob.Until.PRESENT_END, note -> {})
                .closingInBackground()) {
            job.awaitEnd();
        }
        return SmallSite.byRobot(SmallSite.topic(broker.cluster(), site.topics().poses(), WireSchema.POSE));
    }

    @ParameterizedTest
    @CsvSource({"1, AVRO, 1, 0", "2, JSON, 7, 0", "2, AVRO, 3, 200000"})
    void theTopicsPosesAreThoseOfLocalizeBitForBit(
            int parallelism, Encoding encoding, int rowsPerRecord, int maxDelayUs) throws Exception {
        Site site = siteWithOwnTopics("job.parallelism=" + parallelism, "output.format=" + encoding);
        Random random = new Random(12);
        send(
                site,
                encoding,
                rowsPerRecord,
                rows -> rows.stream()
                        .map(row -> Map.entry(row.timeUs() + random.nextInt(maxDelayUs + 1), row))
                        .sorted(Map.Entry.comparingByKey())
                        .map(Map.Entry::getValue)
                        .toList());

        assertThat(run(site)).isEqualTo(expected);
        assertThat(SmallSite.topic(broker.cluster(), site.topics().rejected(), WireSchema.REJECTION))
                .isEmpty();
        assertThat(SmallSite.topic(broker.cluster(), site.topics().events(), WireSchema.EVENT))
                .filteredOn(event -> event.text("detail").equals("initializing to tracking"))
                .hasSize(4);
    }

    @Test
    void badRecordsLandInTheRejectedTopicAndChangeNoPose() throws Exception {
        record Bad(String reason, String value) {}
        Site site = siteWithOwnTopics("job.parallelism=2");
        List<List<String>> wanted = new ArrayList<>();
        send(site, Encoding.AVRO, 5, rows -> rows.subList(0, 400));
        try (var producer = new KafkaProducer<>(
                broker.cluster().clientProperties(), new ByteArraySerializer(), new ByteArraySerializer())) {
            for (Bad bad : List.of(
                    new Bad("malformed", "\0\1\377 garbage"),
                    new Bad("malformed", "\303\1 not Avro either"),
                    new Bad("malformed", null),
                    new Bad("invalid", "{\"time_s\": 1735689620.01, \"gyro_z_radps\": NaN}"),
                    new Bad("unknown_profile", "{\"robot_id\": \"stranger\", \"time_s\": 1, \"speed_mps\": 1}"),
                    new Bad("invalid", "{\"time_s\": 4080000000, \"speed_mps\": 1}"),
                    new Bad("wild_time", "{\"time_s\": 2000000000, \"speed_mps\": 1}"),
                    new Bad("late", "{\"time_s\": 1735689601.01, \"speed_mps\": 1}"))) {
                byte[] value = bad.value == null ? null : bad.value.getBytes(StandardCharsets.ISO_8859_1);
                RecordMetadata place = producer.send(
                                new ProducerRecord<>(site.topics().readings(), "amr-01".getBytes(UTF_8), value))
                        .get();
                wanted.add(Arrays.asList(
                        bad.reason,
                        place.topic(),
                        "" + place.partition(),
                        "" + place.offset(),
                        value == null ? null : Base64.getEncoder().encodeToString(value)));
            }
        }
        send(site, Encoding.AVRO, 5, rows -> rows.subList(400, rows.size()));

        assertThat(run(site)).isEqualTo(expected);
        assertThat(SmallSite.topic(broker.cluster(), site.topics().rejected(), WireSchema.REJECTION))
                .map(cells -> Stream.of("reason", "topic", "partition", "offset", "original")
                        .map(cells::text)
                        .toList())
                .containsExactlyInAnyOrderElementsOf(wanted);
    }

    @Tag("slow")
    @Test
    void aBacklogAClockIn1970AndAFloodChangeNoOtherRobotsPoses() throws Exception {
        Site site = siteWithOwnTopics("topics.partitions=1");
        send(site, Encoding.AVRO, 5, rows -> rows.subList(0, 400));
        try (ReadingsSender sender = new ReadingsSender(
                broker.cluster(), site.topics().readings(), WireFormat.current(Encoding.AVRO), 500)) {
            long nowUs = rows(0).get(400).timeUs();
            for (int i = 0; i < 43_200; i++) {
                sender.send(
                        "amr-backlog",
                        Row.at(nowUs - 86_400_000_000L + i * 2_000_000L)
                                .set("speed_mps", 0)
                                .build());
            }
            for (int i = 0; i < 5000; i++) {
                sender.send("amr-1970", Row.at(i * 100_000L).set("speed_mps", 0).build());
                sender.send(
                        "amr-flood", Row.at(nowUs).set("speed_mps", i / 1000.0).build());
            }
            sender.flush();
        }
        send(site, Encoding.AVRO, 5, rows -> rows.subList(400, rows.size()));
        assertThat(run(site))
                .containsAllEntriesOf(expected)
                .hasEntrySatisfying("amr-backlog", poses -> assertThat(poses).hasSize(43_200));
    }

    /** The savepoint was taken after one record, on one partition. */
    @ParameterizedTest
    @ValueSource(strings = {"magnetic.noise_ut=1.2", "profiles.amr.model=terrain"})
    void aStoredSavepointResumesWithANewMapAndSettings(String change) throws Exception {
        Path stored = Path.of("src/test/resources/formats/v1");
        try (EmbeddedBroker own = EmbeddedBroker.start(checkpoints.resolve("kafka"), 0)) {
            Site site = SiteFile.read(SmallSite.SITE, "topics.partitions=1", "job.parallelism=2", change);
            Path savepoint = Files.createDirectories(checkpoints
                    .resolve(KafkaJob.ensureTopics(site.topics(), own.cluster(), note -> {}))
                    .resolve("savepoint"));
            Files.copy(stored.resolve("savepoint/_metadata"), savepoint.resolve("_metadata"));
            try (TopicWriter writer =
                    new TopicWriter(own.cluster(), site.topics().readings())) {
                writer.send("amr-01", new byte[1]);
                writer.send("amr-01", Files.readAllBytes(stored.resolve("readings.avro")));
                writer.flush();
            }
            try (EmbeddedJob job = EmbeddedJob.start(
                            site, own.cluster(), checkpoints, KafkaJob.Until.STOPPED, note -> {})
                    .closingInBackground()) {
                job.awaitRunning();
                List<Pose> poses = List.of();
                while (poses.size() < 20) {
                    poses = SmallSite.byRobot(
                                    SmallSite.topic(own.cluster(), site.topics().poses(), WireSchema.POSE))
                            .getOrDefault("amr-01", List.of());
                }
                assertThat(poses.get(0).sequence()).isEqualTo(198);
                assertThat(Comparison.of(poses, SmallSite.FLEET.get(0).truth().subList(396, 434)))
                        .allMatch(miss -> miss.positionM() < 0.25);
            }
        }
    }
}
