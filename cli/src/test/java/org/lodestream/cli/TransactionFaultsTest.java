package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RawRecord;

/** Exactly-once output on a broker that is quick to end transactions and to forget their ids. */
@Tag("slow")
@Timeout(120)
class TransactionFaultsTest {
    private static EmbeddedBroker broker;

    @TempDir
    private Path folder;

    @BeforeAll
    static void start(@TempDir Path data) throws Exception {
        broker = EmbeddedBroker.start(
                data,
                0,
                Map.of(
                        "transaction.max.timeout.ms",
                        "20000",
                        "transactional.id.expiration.ms",
                        "15000",
                        "transaction.remove.expired.transaction.cleanup.interval.ms",
                        "500",
                        "transaction.abort.timed.out.transaction.cleanup.interval.ms",
                        "500"));
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    /** Holds the task up between closing a transaction and committing it, for longer than the transaction may last. */
    private static final class Stall extends RichMapFunction<RawRecord, String>
            implements org.apache.flink.streaming.api.checkpoint.CheckpointedFunction {
        private static final long serialVersionUID = 1;
        private boolean sawRecords;

        @Override
        public String map(RawRecord raw) {
            sawRecords = true;
            return "pose";
        }

        @Override
        public void snapshotState(org.apache.flink.runtime.state.FunctionSnapshotContext context)
                throws InterruptedException {
            Thread.sleep(sawRecords ? 8000 : 0);
            sawRecords = false;
        }

        @Override
        public void initializeState(org.apache.flink.runtime.state.FunctionInitializationContext context) {}
    }

    private Bench bench(String... settings) throws Exception {
        return new Bench(
                broker.cluster(),
                folder,
                2,
                Stream.concat(Stream.of("job.delivery=exactly_once"), Stream.of(settings))
                        .toArray(String[]::new));
    }

    @Test
    void theTimeoutIsTheBrokersLimitAndImpossibleOnesAreRefusedAtTheStart() throws Exception {
        Bench bench = bench();
        assertThat(KafkaJob.checked(bench.site, bench.kafka, bench.notes::add).settings())
                .containsEntry("transaction.timeout.ms", "20000");
        assertThat(bench.notes).singleElement().asString().contains("over 20 s", "transaction.max.timeout.ms");

        assertThatThrownBy(() -> KafkaJob.checked(
                        bench.site,
                        new Cluster(bench.kafka.bootstrap(), Map.of("transaction.timeout.ms", "30000")),
                        note -> {}))
                .hasMessageContaining("over the broker's");
        assertThatThrownBy(bench("job.checkpoint_interval_s=15")::start).hasMessageContaining("checkpoint_interval_s");
    }

    @Test
    void aJobWhoseIdsHaveExpiredStartsAndSaysWhatItCannotKnow() throws Exception {
        Bench bench = bench("job.checkpoint_interval_s=9");
        try (EmbeddedJob job = bench.start()) {
            sendIntoATransaction(bench);
            job.stop(Duration.ofSeconds(60));
        }
        try (Admin admin = bench.kafka.admin()) {
            Bench.await(() -> admin.listTransactions().all().get().stream()
                    .noneMatch(each -> each.transactionalId()
                            .startsWith(bench.site.topics().poses())));
        }
        bench.send(1);
        try (EmbeddedJob job = bench.start()) {
            assertThat(bench.awaitPoses(2)).isEqualTo(bench.undisturbed(2));
            assertThat(job.ended()).isNotDone();
        }
        assertThat(bench.losses()).anyMatch(loss -> loss.contains("no longer knows"));
    }

    /** Sends just after a checkpoint, so that the next snapshot is the one that closes the transaction. */
    private static void sendIntoATransaction(Bench bench) throws Exception {
        Bench.await(() -> !bench.snapshots().isEmpty());
        bench.send(0);
        try (Admin admin = bench.kafka.admin()) {
            Bench.await(() -> !open(admin, bench).isEmpty());
        }
        Thread.sleep(1000);
    }

    private static List<String> open(Admin admin, Bench bench) throws Exception {
        return admin.listTransactions().all().get().stream()
                .filter(each -> each.state() == TransactionState.ONGOING)
                .map(each -> each.transactionalId())
                .filter(id -> id.startsWith(bench.site.topics().poses()))
                .toList();
    }

    @Test
    void aPromptRestartReportsNoLoss() throws Exception {
        Bench bench = bench("job.checkpoint_interval_s=9");
        try (EmbeddedJob job = bench.start()) {
            sendIntoATransaction(bench);
            job.stop(Duration.ofSeconds(60));
        }
        try (EmbeddedJob job = bench.start()) {
            bench.send(1);
            assertThat(bench.awaitPoses(2)).isEqualTo(bench.undisturbed(2));
            assertThat(job.ended()).isNotDone();
        }
        assertThat(bench.losses()).isEmpty();
    }

    @Test
    void aTransactionThatTimedOutBetweenItsCheckpointAndItsCommitIsReported() throws Exception {
        Bench bench = bench("job.checkpoint_interval_s=2");
        Cluster hasty = new Cluster(bench.kafka.bootstrap(), Map.of("transaction.timeout.ms", "5000"));
        bench.send(0);

        try (EmbeddedJob job = EmbeddedJob.start(
                bench.site,
                hasty,
                bench.checkpoints,
                null,
                note -> {},
                (flink, kafka, written) -> KafkaJob.sink(
                        "poses",
                        KafkaJob.readings(flink, bench.site, kafka, KafkaJob.Until.STOPPED)
                                .map(new Stall()),
                        bench.site,
                        kafka,
                        bench.site.topics().poses(),
                        key -> key,
                        key -> new byte[1]))) {
            job.awaitRunning();
            Bench.await(() -> !bench.losses().isEmpty());
        }
        assertThat(bench.losses().get(0)).contains("is lost: the broker aborted", "replay");
    }
}
