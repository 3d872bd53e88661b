package org.lodestream.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.junit.jupiter.api.Test;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;

class HealthGaugesTest {
    private final Map<String, Gauge<?>> gauges = new HashMap<>();

    private class Group extends UnregisteredMetricsGroup {
        private final String path;

        Group(String path) {
            this.path = path;
        }

        @Override
        public MetricGroup addGroup(String key, String value) {
            return new Group(path + value + " ");
        }

        @Override
        public <T, G extends Gauge<T>> G gauge(String name, G gauge) {
            gauges.put(path + name, gauge);
            return gauge;
        }
    }

    private static Pose pose(String id, String health) {
        return new Pose(id, 0, 0, 0, 0, 0, Status.COASTING, 1, 1, 0, 1, 0, 0, Map.of(), "", health, "");
    }

    @Test
    void aRobotCountsOnceWhileItsSensorIsAtFault() {
        HealthGauges health = new HealthGauges(new Group(""));
        for (String id : List.of("a", "a", "b", "c")) {
            health.note(pose(id, "gyro=stuck,0,1,,, gnss=good,0,0,,,"));
        }
        health.note(pose("a", ""));
        assertThat(gauges).containsOnlyKeys("gyro stuck robots");
        assertThat(gauges.get("gyro stuck robots").getValue()).isEqualTo(3);

        health.note(pose("b", "gyro=good,0,0,,,"));
        health.forget("c");
        assertThat(gauges.get("gyro stuck robots").getValue()).isEqualTo(1);
    }
}
