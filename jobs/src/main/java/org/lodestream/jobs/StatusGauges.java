package org.lodestream.jobs;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.metrics.MetricGroup;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.stage.Ticks;

/** A gauge of robots for each status, and one of silent robots. They count those heard of since this task began. */
final class StatusGauges {
    private final Map<Status, AtomicInteger> byStatus = new EnumMap<>(Status.class);
    private final AtomicInteger silent;
    private final HealthGauges health;
    private final Map<String, AtomicInteger> countedIn = new HashMap<>();

    StatusGauges(MetricGroup metrics) {
        for (Status status : Status.values()) {
            byStatus.put(status, gauge(metrics, status.label()));
        }
        silent = gauge(metrics, "silent");
        health = new HealthGauges(metrics);
    }

    private static AtomicInteger gauge(MetricGroup metrics, String label) {
        AtomicInteger count = new AtomicInteger();
        metrics.addGroup("status", label).gauge("robots", count::get);
        return count;
    }

    void note(Pose pose) {
        health.note(pose);
        recount(pose.robotId(), byStatus.get(pose.status()));
    }

    void noteSilence(Ticks ticks) {
        health.forget(ticks.robotId());
        recount(ticks.robotId(), ticks.silence() == Ticks.Silence.SILENT ? silent : null);
    }

    private void recount(String robotId, @Nullable AtomicInteger now) {
        AtomicInteger before = countedIn.get(robotId);
        if (Objects.equals(before, now)) {
            return;
        }
        if (before != null) {
            before.decrementAndGet();
            countedIn.remove(robotId);
        }
        if (now != null) {
            now.incrementAndGet();
            countedIn.put(robotId, now);
        }
    }
}
