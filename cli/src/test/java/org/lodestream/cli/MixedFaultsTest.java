package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.kafka.Cluster;
import org.lodestream.records.Pose;

/**
 * The commands in processes of their own, through every fault in an order that a seed chooses, while readings keep coming. Half of the
 * robots use the MQTT server of "run", and half use Mosquitto and the bridge.
 */
@Tag("slow")
@Timeout(500)
class MixedFaultsTest {
    private enum Fault {
        KILL_JOB,
        DAMAGE_CHECKPOINT,
        KILL_KAFKA,
        KILL_MOSQUITTO,
        KILL_BRIDGE,
        KILL_EXPORT,
        GROW_READINGS,
        GROW_READINGS_WHILE_DOWN,
        GROW_POSES,
        NEW_READINGS_TOPIC
    }

    private static final String MOSQUITTO =
            "allow_anonymous true\npersistence true\nautosave_interval 1\nmax_queued_messages 0";

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    private Path folder;

    private MqttPeers direct;
    private MqttPeers bridged;
    private Running kafka;
    private Running mosquitto;
    private Running bridge;
    private Bench bench;
    private RunProcess run;
    private Running export;
    private int partitions = 2;

    @AfterEach
    void endAll() throws Exception {
        for (AutoCloseable each : Arrays.asList(direct, bridged)) {
            if (each != null) {
                each.close();
            }
        }
    }

    @Test
    void theTopicAndTheParquetFilesHoldEachPoseOfAnUndisturbedRunOnce() throws Exception {
        Random random = new Random(Long.getLong("lodestream.seed", 14));
        int port = FlinkCluster.freePort();
        direct = new MqttPeers(folder);
        bridged = new MqttPeers(folder);
        kafka = bridged.keep(KafkaProcess.start(folder, port));
        bench = new Bench(
                new Cluster("127.0.0.1:" + port),
                folder,
                100,
                "job.delivery=exactly_once",
                "job.parallelism=2",
                "job.checkpoint_interval_s=1",
                "job.silent_after_s=40");
        startExport();
        mosquitto = bridged.mosquitto(MOSQUITTO);
        startBridge();
        startJob();
        // A Mosquitto that is killed forgets its last second, so its robots send their last two parts again.
        List<Running> robots = List.of(
                direct.robots("5", 0),
                bridged.robots(
                        "311", 2 * bench.messages(0, robot -> robot % 2 == 1).size()));
        send(0, robots);
        bench.awaitPoses(1);
        List<Fault> faults = new ArrayList<>(List.of(Fault.values()));
        Collections.shuffle(faults, random);

        for (int part = 1; part <= faults.size(); part++) {
            Fault fault = faults.get(part - 1);
            if (fault == Fault.GROW_READINGS_WHILE_DOWN) {
                run.close();
            }
            send(part, robots);
            // The parts on the MQTT side are struck while this part's messages are still on their way.
            Thread.sleep(random.nextInt(fault == Fault.KILL_MOSQUITTO || fault == Fault.KILL_BRIDGE ? 100 : 1500));
            strike(fault, part, port, random);
        }
        send(Bench.PARTS - 1, robots);

        assertThat(bench.awaitPoses(Bench.PARTS)).isEqualTo(bench.undisturbed(Bench.PARTS));
        assertThat(bench.eventTypes()).doesNotContain("new_segment", "silent");
        assertThat(bench.rejections()).as("only what came twice").allMatch(each -> each.startsWith("late: "));
        for (MqttPeers peers : List.of(direct, bridged)) {
            Running heard = peers.subscribe("lodestream/+/pose");
            List<Pose> last = bench.undisturbed(Bench.PARTS).values().stream()
                    .map(poses -> poses.get(poses.size() - 1))
                    .toList();
            Bench.await(() -> new HashSet<>(MqttPeers.poses(heard)).containsAll(last));
        }
        export.close();
        Ran.succeeding(bench.command("export", "--once", "--out", bench.export));
        assertThat(bench.exported()).isEqualTo(Bench.asRows(bench.undisturbed(Bench.PARTS)));
    }

    private void strike(Fault fault, int part, int port, Random random) throws Exception {
        switch (fault) {
            case KILL_JOB -> {
                run.close();
                startJob();
            }
            case DAMAGE_CHECKPOINT -> {
                bench.awaitPoses(part + 1);
                run.close();
                JobFaultsTest.harm(bench.snapshots().get(0), "cut");
                startJob();
                assertThat(run.said()).contains("is damaged");
            }
            case KILL_KAFKA -> {
                kafka.close();
                kafka = bridged.keep(KafkaProcess.start(folder, port));
            }
            case KILL_MOSQUITTO -> {
                mosquitto.close();
                mosquitto = bridged.mosquitto(MOSQUITTO);
            }
            case KILL_BRIDGE -> {
                bridge.close();
                startBridge();
            }
            case KILL_EXPORT -> {
                export.close();
                startExport();
            }
            case GROW_READINGS -> bench.grow(bench.site.topics().readings(), partitions += 1 + random.nextInt(3));
            case GROW_READINGS_WHILE_DOWN -> {
                bench.grow(bench.site.topics().readings(), partitions += 1 + random.nextInt(3));
                startJob();
            }
            case GROW_POSES -> bench.grow(bench.site.topics().poses(), 5);
            case NEW_READINGS_TOPIC -> {
                // Readings that are deleted before every checkpoint has them cannot be kept by anyone.
                bench.awaitPoses(part + 1);
                Thread.sleep(4000);
                partitions = 1 + random.nextInt(3);
                bench.makeAnew(bench.site.topics().readings(), partitions);
            }
        }
    }

    private void send(int part, List<Running> robots) throws IOException {
        robots.get(0).tell(bench.messages(part, robot -> robot % 2 == 0));
        robots.get(1).tell(bench.messages(part, robot -> robot % 2 == 1));
    }

    private void startJob() throws Exception {
        run = direct.keep(new RunProcess(
                folder,
                Map.of(),
                Stream.concat(bench.options().stream(), Stream.of("--mqtt-port=" + direct.port))
                        .toList()));
    }

    private void startBridge() throws Exception {
        Object[] command = Stream.concat(
                        Stream.of("bridge"),
                        Stream.of(bench.command("mqtt", "--broker", bridged.url(), "--set=mqtt.client_id=bridge")))
                .toArray();
        bridge = bridged.keep(new Running(folder, Ran.process("256m", command))).await("Bridge ready");
    }

    private void startExport() throws IOException {
        export = bridged.keep(new Running(
                folder, Ran.process("512m", bench.command("export", "--every", 0.7, "--out", bench.export))));
    }
}
