package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.avro.WireSchema;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.flat.FlatJson;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Cells;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** Confluent's wire format in and out of the job, against a stand-in for the registry and with Confluent's own JavaScript client. */
@Tag("slow")
@Timeout(180)
class RegistryTest {
    @TempDir
    private Path folder;

    private EmbeddedBroker broker;
    private StandInRegistry registry;
    private Bench bench;

    @BeforeEach
    void start() throws Exception {
        broker = EmbeddedBroker.start(folder.resolve("kafka"), 0);
        registry = new StandInRegistry();
        String[] settings = {
            "output.format=confluent",
            "registry.url=" + registry.url(),
            "registry.username=fleet",
            "registry.password=${file:" + Files.writeString(folder.resolve("secret"), "sesame\n") + "}"
        };
        bench = new Bench(
                broker.cluster().with(SiteFile.read(SmallSite.SITE, settings).registry()), folder, 3, settings);
    }

    @AfterEach
    void stop() {
        registry.close();
        broker.close();
    }

    @Test
    void anOutageDelaysAndLosesNothingAndAnUnknownSchemaIsRefusedAlone() throws Exception {
        bench.send(0);
        try (TopicWriter writer =
                new TopicWriter(broker.cluster(), bench.site.topics().readings())) {
            writer.send("amr-01", new byte[] {0, 0, 0, 0, 99, 1});
            writer.send("amr-01", new byte[] {0, 0, 0, 0, 1, 9});
        }
        bench.send(1);
        registry.down = true;
        try (EmbeddedJob job = bench.start()) {
            Bench.await(() -> registry.refused.get() > 3);
            assertThat(bench.poses()).isEmpty();
            registry.down = false;
            assertThat(bench.awaitPoses(2)).isEqualTo(bench.undisturbed(2));
            Bench.await(() -> SmallSite.topic(bench.kafka, bench.site.topics().rejected(), WireSchema.REJECTION)
                            .size()
                    == 2);
            assertThat(SmallSite.topic(bench.kafka, bench.site.topics().rejected(), WireSchema.REJECTION)
                            .get(0)
                            .text("detail"))
                    .contains("schema id 99");
            assertThat(job.ended()).isNotDone();
        }
        Ran.succeeding(bench.command("export", "--once", "--out", bench.export));
        assertThat(bench.exported()).isEqualTo(Bench.asRows(bench.undisturbed(2)));
    }

    @Test
    void confluentsClientWritesReadingsInItsOwnSchemaAndReadsThePoses() throws Exception {
        Site.Topics topics = bench.site.topics();
        Path rows = Files.write(
                folder.resolve("rows"),
                Stream.concat(
                                Stream.of("{\"fix_x_m\":1,\"fix_y_m\":2,\"fix_yaw_rad\":0}"),
                                IntStream.range(0, 20)
                                        .mapToObj(i ->
                                                "{\"time_s\":" + i / 10.0 + ",\"speed_mps\":0.5,\"yaw_rate_radps\":0}"))
                        .toList());
        try (TopicWriter writer = new TopicWriter(broker.cluster(), topics.readings())) {
            Tools.node("confluent.cjs", "write", registry.url(), topics.readings(), rows)
                    .lines()
                    .forEach(hex -> writer.send("amr-07", HexFormat.of().parseHex(hex)));
        }
        try (EmbeddedJob job = EmbeddedJob.start(
                        bench.site, bench.kafka, bench.checkpoints, KafkaJob.Until.PRESENT_END, note -> {})
                .closingInBackground()) {
            job.awaitEnd();
        }
        List<String> records = new ArrayList<>();
        broker.cluster()
                .readAll(topics.poses(), bytes -> records.add(HexFormat.of().formatHex(bytes)));
        List<Cells> poses = FlatJson.parse(
                Tools.node(
                                "confluent.cjs",
                                "read",
                                registry.url(),
                                topics.poses(),
                                Files.write(folder.resolve("records"), records))
                        .getBytes(StandardCharsets.UTF_8),
                100);
        assertThat(poses).hasSize(20).allMatch(pose -> pose.text("robot_id").equals("amr-07"));
        assertThat(poses.get(19).number("x_m")).isCloseTo(1.95, within(1e-9));
    }
}
