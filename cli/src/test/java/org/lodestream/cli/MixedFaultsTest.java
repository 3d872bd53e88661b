package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.avro.WireSchema;
import org.lodestream.embedded.EmbeddedBroker;

/** The commands in processes of their own, through every fault in an order that a seed chooses, while readings keep coming. */
@Tag("slow")
@Timeout(500)
class MixedFaultsTest {
    private enum Fault {
        KILL_JOB,
        DAMAGE_CHECKPOINT,
        RESTART_BROKER,
        KILL_EXPORT,
        GROW_READINGS,
        GROW_READINGS_WHILE_DOWN,
        GROW_POSES,
        NEW_READINGS_TOPIC
    }

    @TempDir
    private Path folder;

    private EmbeddedBroker broker;
    private Bench bench;
    private RunProcess run;
    private Process export;
    private int partitions = 2;

    @AfterEach
    void endAll() {
        export.destroyForcibly().onExit().join();
        run.close();
        broker.close();
    }

    @Test
    void theTopicAndTheParquetFilesHoldEachPoseOfAnUndisturbedRunOnce() throws Exception {
        Random random = new Random(Long.getLong("lodestream.seed", 14));
        int port = FlinkCluster.freePort();
        broker = EmbeddedBroker.start(folder.resolve("kafka"), port);
        bench = new Bench(
                broker.cluster(),
                folder,
                100,
                "job.delivery=exactly_once",
                "job.parallelism=2",
                "job.checkpoint_interval_s=1",
                "job.silent_after_s=40");
        startExport();
        startJob();
        bench.send(0);
        bench.awaitPoses(1);
        List<Fault> faults = new ArrayList<>(List.of(Fault.values()));
        Collections.shuffle(faults, random);

        for (int part = 1; part <= faults.size(); part++) {
            Fault fault = faults.get(part - 1);
            if (fault == Fault.GROW_READINGS_WHILE_DOWN) {
                run.close();
            }
            bench.send(part);
            Thread.sleep(random.nextInt(1500));
            strike(fault, part, port, random);
        }
        bench.send(Bench.PARTS - 1);

        assertThat(bench.awaitPoses(Bench.PARTS)).isEqualTo(bench.undisturbed(Bench.PARTS));
        assertThat(bench.eventTypes()).doesNotContain("new_segment", "silent");
        assertThat(SmallSite.topic(bench.kafka, bench.site.topics().rejected(), WireSchema.REJECTION))
                .isEmpty();
        export.destroyForcibly().onExit().join();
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
            case RESTART_BROKER -> {
                broker.close();
                broker = EmbeddedBroker.start(folder.resolve("kafka"), port);
            }
            case KILL_EXPORT -> {
                export.destroyForcibly().onExit().join();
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

    private void startJob() throws Exception {
        run = new RunProcess(folder, Map.of(), bench.options());
    }

    private void startExport() throws IOException {
        export = Ran.process("512m", bench.command("export", "--every", 0.7, "--out", bench.export))
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("export.txt").toFile())
                .start();
    }
}
