package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.embedded.Folders;
import org.lodestream.files.Table;
import org.lodestream.flat.Flats;
import org.lodestream.health.HealthWatch;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.ReadingsSender;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;

/** What an operator may do to the topics, the broker and the checkpoints. */
@Timeout(120)
class JobFaultsTest {
    @RegisterExtension
    static final SharedBroker BROKER = new SharedBroker();

    @TempDir
    private Path folder;

    private static void stop(EmbeddedJob job) throws Exception {
        job.stop(Duration.ofSeconds(60));
    }

    @Tag("slow")
    @Test
    void theReadingsTopicIsMadeAnewUnderARunningAndAStoppedJob() throws Exception {
        Bench bench = new Bench(BROKER.cluster(), folder, 6);
        try (EmbeddedJob job = bench.start()) {
            bench.send(0);
            bench.awaitPoses(1);
            bench.makeAnew(bench.site.topics().readings(), 3);
            bench.send(1);
            bench.awaitPoses(2);
            stop(job);
        }
        // The new topic ends beyond the stored offsets, so they look sound.
        bench.makeAnew(bench.site.topics().readings(), 1);
        IntStream.range(2, 5).forEach(bench::send);
        try (EmbeddedJob job = bench.start()) {
            assertThat(bench.awaitPoses(5)).isEqualTo(bench.undisturbed(5));
            assertThat(job.ended()).isNotDone();
        }
        assertThat(bench.losses()).anyMatch(loss -> loss.contains("made anew"));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void afterPartitionsAreAddedTheLiveJobAndAReplayGiveTheUndisturbedPoses(boolean knownBefore) throws Exception {
        Bench bench = new Bench(BROKER.cluster(), folder, 30, "job.parallelism=2");
        bench.send(0);
        if (knownBefore) {
            try (EmbeddedJob job = bench.start()) {
                bench.awaitPoses(1);
                stop(job);
            }
        }
        IntStream.range(1, 4).forEach(bench::send);
        bench.grow(bench.site.topics().readings(), 3);
        IntStream.range(4, 6).forEach(bench::send);
        bench.grow(bench.site.topics().readings(), 4);
        bench.send(6);
        try (EmbeddedJob job = bench.start()) {
            bench.grow(bench.site.topics().readings(), 7);
            bench.send(7);
            assertThat(bench.awaitPoses(8)).isEqualTo(bench.undisturbed(8));
            stop(job);
        }

        Path file = folder.resolve("again.csv");
        Ran.succeeding(bench.command("replay", "--out", file));
        List<Pose> again = new ArrayList<>();
        Table.forEach(file, cells -> again.add(Flats.toPose(cells, "")));
        bench.undisturbed(8)
                .forEach(
                        (id, poses) -> assertThat(Bench.byRobot(again).get(id)).startsWith(poses.toArray(Pose[]::new)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"LogAppendTime", "CreateTime"})
    void aRangeOnAClockThatRunsAheadIsFoundOrTheCureIsNamed(String stamps) throws Exception {
        Bench bench = new Bench(BROKER.cluster(), folder, 1);
        String topic = UUID.randomUUID().toString();
        try (Admin admin = bench.kafka.admin()) {
            admin.createTopics(List.of(
                            new NewTopic(topic, 2, (short) 1).configs(Map.of("message.timestamp.type", stamps))))
                    .all()
                    .get();
        }
        long aheadS = System.currentTimeMillis() / 1000 + 86_400;
        try (ReadingsSender sender =
                new ReadingsSender(bench.kafka, topic, bench.site.output().format(), 5)) {
            LongStream.range(0, 100)
                    .forEach(i -> sender.send(
                            "amr-01",
                            Row.at(aheadS * 1_000_000 + i * 100_000)
                                    .set("speed_mps", 0)
                                    .build()));
            sender.flush();
        }
        Object[] range = bench.command(
                "replay", "--set=topics.readings=" + topic, "--from", aheadS + 2, "--to", aheadS + 5, "--out", "-");

        Ran ran = Ran.command(range);
        if (stamps.equals("CreateTime")) {
            assertThat(ran.err()).contains("Skipped 20 records", "--scan-all");
            ran = Ran.command(
                    Stream.concat(Stream.of(range), Stream.of("--scan-all")).toArray());
        } else {
            assertThat(ran.err()).contains("LogAppendTime");
        }
        assertThat(ran.out()).hasLineCount(1 + 30);
    }

    @Tag("slow")
    @Test
    void readingsThatRetentionTookWhileTheJobWasDownAreReported() throws Exception {
        Bench bench = new Bench(BROKER.cluster(), folder, 2, "topics.partitions=1");
        try (EmbeddedJob job = bench.start()) {
            bench.send(0);
            bench.awaitPoses(1);
            stop(job);
        }
        bench.send(1);
        bench.deleteRecords(bench.site.topics().readings());
        try (EmbeddedJob job = bench.start();
                HealthWatch watch = new HealthWatch(bench.site, bench.kafka, null)) {
            Bench.await(() -> !watch.health().loss().isEmpty());

            assertThat(watch.health().loss()).startsWith("Up to 20 records");
            assertThat(job.ended()).isNotDone();
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"cut", "flipped", "deleted"})
    void aDamagedCheckpointIsNamedAndTheOneBeforeRepeatsNoPose(String damage) throws Exception {
        Bench bench = new Bench(BROKER.cluster(), folder, 3, "job.delivery=exactly_once");
        List<Path> ofFirstRun = List.of();
        for (int part = 0; part < 2; part++) {
            try (EmbeddedJob job = bench.start()) {
                bench.send(part);
                bench.awaitPoses(part + 1);
                stop(job);
            }
            ofFirstRun = part == 0 ? bench.snapshots() : ofFirstRun;
        }
        // With nothing between the two runs, the job must go back past poses that it has committed.
        Path newest = bench.snapshots().get(0);
        assertThat(bench.snapshots()).hasSizeGreaterThan(1);
        for (Path between : bench.snapshots()) {
            if (!between.equals(newest) && !ofFirstRun.contains(between)) {
                Folders.delete(between.getParent());
            }
        }
        harm(newest, damage);

        bench.send(2);
        try (EmbeddedJob job = bench.start()) {
            assertThat(bench.awaitPoses(3)).isEqualTo(bench.undisturbed(3));
            stop(job);
        }
        assertThat(bench.notes).anyMatch(note -> note.contains(newest.getParent() + " is damaged"));

        for (Path each : bench.snapshots()) {
            harm(each, damage);
        }
        assertThatThrownBy(bench::start).hasMessageContaining("every checkpoint");
    }

    @Tag("slow")
    @Test
    void aCleanStopKeepsCheckpointsToGoBackToFromADamagedSavepoint() throws Exception {
        Bench bench = new Bench(BROKER.cluster(), folder, 3, "job.delivery=exactly_once");
        try (EmbeddedJob job = bench.start()) {
            bench.send(0);
            bench.awaitPoses(1);
            Bench.await(() -> job.checkpoints().getCounts().getNumberOfCompletedCheckpoints() >= 3);
            stop(job);
        }
        assertThat(bench.snapshots()).hasSizeGreaterThanOrEqualTo(3);
        assertThat(bench.snapshots().get(0).toString()).contains("savepoint");
        harm(bench.snapshots().get(0), "cut");

        bench.send(1);
        try (EmbeddedJob job = bench.start()) {
            assertThat(bench.awaitPoses(2)).isEqualTo(bench.undisturbed(2));
            assertThat(job.ended()).isNotDone();
        }
        assertThat(bench.notes).anyMatch(note -> note.startsWith("Resuming from") && note.contains("chk-"));
    }

    @Test
    void aReadingsTopicThatIsCompactedIsNamedAtTheStart() throws Exception {
        Bench bench = new Bench(BROKER.cluster(), folder, 1);
        Bench.await(() -> bench.kafka.find(bench.site.topics().rejected()) != null);
        KafkaJob.checked(bench.site, bench.kafka, bench.notes::add);
        assertThat(bench.notes).isEmpty();
        try (Admin admin = bench.kafka.admin()) {
            admin.incrementalAlterConfigs(Map.of(
                            new ConfigResource(
                                    ConfigResource.Type.TOPIC,
                                    bench.site.topics().readings()),
                            List.of(new AlterConfigOp(
                                    new ConfigEntry("cleanup.policy", "delete,compact"), AlterConfigOp.OpType.SET))))
                    .all()
                    .get();
        }
        Bench.await(() -> bench.kafka.compacts(bench.site.topics().readings()));

        KafkaJob.checked(bench.site, bench.kafka, bench.notes::add);

        assertThat(bench.notes)
                .singleElement()
                .asString()
                .contains(bench.site.topics().readings(), "cleanup.policy");
    }

    static void harm(Path file, String how) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2] ^= 1;
        if (how.equals("deleted")) {
            Files.delete(file);
        } else {
            Files.write(file, how.equals("cut") ? Arrays.copyOf(bytes, bytes.length / 2) : bytes);
        }
    }

    @Test
    @Tag("slow")
    void anOutageOfTheBrokerIsNoSilenceAndARobotThatIsGoneExpires() throws Exception {
        int port = FlinkCluster.freePort();
        EmbeddedBroker own = EmbeddedBroker.start(folder.resolve("kafka"), port);
        Bench bench = new Bench(own.cluster(), folder, 4, "job.silent_after_s=10", "job.expire_after_s=12");
        try (EmbeddedJob job = bench.start();
                HealthWatch watch = new HealthWatch(bench.site, bench.kafka, null)) {
            bench.send(0);
            bench.awaitPoses(1);
            own.close();
            Thread.sleep(15_000);
            assertThat(watch.health().trouble()).contains("does not answer");
            own = EmbeddedBroker.start(folder.resolve("kafka"), port);
            bench.send(1);

            assertThat(bench.awaitPoses(2)).isEqualTo(bench.undisturbed(2));
            assertThat(bench.eventTypes()).containsOnly("status_changed");
            Bench.await(() -> Collections.frequency(bench.eventTypes(), "expired") == 4);
            assertThat(Collections.frequency(bench.eventTypes(), "silent")).isEqualTo(4);
            bench.undisturbed(2)
                    .forEach((id, poses) ->
                            assertThat(Bench.byRobot(bench.poses()).get(id)).startsWith(poses.toArray(Pose[]::new)));
            stop(job);
            Bench.await(() -> watch.health().trouble().contains("not running"));
        } finally {
            own.close();
        }
    }
}
