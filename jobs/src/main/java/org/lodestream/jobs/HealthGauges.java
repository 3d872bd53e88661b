package org.lodestream.jobs;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.metrics.MetricGroup;
import org.lodestream.records.Condition;
import org.lodestream.records.Health;
import org.lodestream.records.Pose;

/** A gauge of robots for each sensor and each state that is not good. They count those heard of since this task began. */
final class HealthGauges {
    private final MetricGroup metrics;
    private final Map<String, AtomicInteger> gauges = new HashMap<>();
    /** Only robots with a sensor at fault. */
    private final Map<String, List<AtomicInteger>> countedIn = new HashMap<>();

    HealthGauges(MetricGroup metrics) {
        this.metrics = metrics;
    }

    void note(Pose pose) {
        if (pose.health().isEmpty()) {
            return;
        }
        forget(pose.robotId());
        if (Health.allGood(pose.health())) {
            return;
        }
        List<AtomicInteger> counts = Health.parse(pose.health()).stream()
                .filter(record -> record.condition() != Condition.GOOD)
                .map(this::gauge)
                .toList();
        counts.forEach(AtomicInteger::incrementAndGet);
        if (!counts.isEmpty()) {
            countedIn.put(pose.robotId(), counts);
        }
    }

    void forget(String robotId) {
        List<AtomicInteger> counts = countedIn.remove(robotId);
        if (counts != null) {
            counts.forEach(AtomicInteger::decrementAndGet);
        }
    }

    private AtomicInteger gauge(Health record) {
        return gauges.computeIfAbsent(record.source() + " " + record.condition(), key -> {
            AtomicInteger count = new AtomicInteger();
            metrics.addGroup("sensor", record.source())
                    .addGroup("health", record.condition().label())
                    .gauge("robots", count::get);
            return count;
        });
    }
}
