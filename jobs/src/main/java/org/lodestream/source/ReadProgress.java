package org.lodestream.source;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.Heartbeat;
import org.lodestream.kafka.Position;
import org.lodestream.registry.Registry;
import org.lodestream.site.RegistrySettings;
import org.lodestream.site.Site;

/**
 * Tells operators how far one reader has got: in its metrics, and as the offsets of a consumer group. It reports from a
 * thread of its own, so that a job that is stuck says so.
 */
final class ReadProgress implements AutoCloseable {
    private static final long EVERY_MS = 1000;

    private final Site site;
    private final StatusRegistry registry;
    private final @Nullable Registry schemas;
    private final Admin admin;
    private final int restarts;
    private final long startedMs = System.currentTimeMillis();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final Map<Integer, Position> read = new ConcurrentHashMap<>();
    private final Map<Integer, Position> stored = new ConcurrentHashMap<>();
    private volatile long caughtUpMs;
    private volatile long checkpointMs;
    private volatile long lagRecords;
    private volatile @Nullable String obstacle;

    ReadProgress(Site site, Cluster cluster, SourceReaderContext context) {
        this.site = site;
        registry = StatusRegistry.of(site, cluster);
        RegistrySettings settings = cluster.registry();
        schemas = settings == null ? null : Registry.of(settings);
        admin = cluster.admin();
        restarts = Integer.parseInt(context.metricGroup().getAllVariables().getOrDefault("<task_attempt_num>", "0"));
        context.metricGroup().setPendingRecordsGauge(() -> lagRecords);
        context.metricGroup().gauge("secondsBehind", () -> read.isEmpty() ? 0 : secondsSince(caughtUpMs));
        context.metricGroup().gauge("secondsSinceCheckpoint", () -> secondsSince(checkpointMs));
        context.metricGroup()
                .gauge("recentLosses", () -> registry.recentLosses().size());
        var unused = timer.scheduleWithFixedDelay(this::report, EVERY_MS, EVERY_MS, TimeUnit.MILLISECONDS);
    }

    private double secondsSince(long timeMs) {
        return (System.currentTimeMillis() - Math.max(timeMs, startedMs)) / 1000.0;
    }

    long caughtUpMs() {
        return caughtUpMs;
    }

    void setCaughtUpMs(long timeMs) {
        caughtUpMs = timeMs;
    }

    void setLagRecords(long records) {
        lagRecords = records;
    }

    void setObstacle(@Nullable String problem) {
        obstacle = problem;
    }

    void lose(String what) {
        registry.lose(what);
    }

    void moved(int partition, Position position) {
        if (position.offset() >= 0) {
            read.put(partition, position);
            stored.merge(
                    partition, position, (old, next) -> Objects.equals(old.topicId(), next.topicId()) ? old : next);
        }
    }

    void checkpointed(List<KafkaPartitionSplit> splits) {
        splits.stream()
                .filter(split -> split.getStartingOffset() >= 0)
                .forEach(split -> stored.put(split.getPartition(), Split.positionOf(split)));
        checkpointMs = System.currentTimeMillis();
        report();
    }

    /** The job never reads these offsets back, so a user who may not write them loses only the report. */
    private void report() {
        List<String> losses = registry.recentLosses();
        String waitingFor = Optional.ofNullable(schemas)
                .flatMap(Registry::writersObstacle)
                .orElse(Objects.requireNonNullElse(obstacle, ""));
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        read.forEach((partition, position) -> {
            Heartbeat beat = new Heartbeat(
                    System.currentTimeMillis(),
                    position.offset(),
                    caughtUpMs,
                    checkpointMs,
                    restarts,
                    losses.isEmpty() ? "" : losses.get(losses.size() - 1),
                    waitingFor);
            registry.post(partition, beat);
            offsets.put(
                    new TopicPartition(site.topics().readings(), partition),
                    new OffsetAndMetadata(
                            stored.getOrDefault(partition, position).offset(), beat.toText()));
        });
        if (!offsets.isEmpty()) {
            admin.alterConsumerGroupOffsets(site.consumerGroup(), offsets);
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
        admin.close(Duration.ofSeconds(1));
    }
}
