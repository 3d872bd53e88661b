package org.lodestream.jobs;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.stage.Ticks;

/** Carries what a stage produces to its operator's side outputs, and counts outcomes in its metrics. */
final class SideOutputs {
    static final OutputTag<Pose> POSES = new OutputTag<>("poses", TypeInformation.of(Pose.class));
    static final OutputTag<Event> EVENTS = new OutputTag<>("events", TypeInformation.of(Event.class));
    static final OutputTag<Rejection> REJECTIONS = new OutputTag<>("rejections", TypeInformation.of(Rejection.class));

    /** The {@code output} method of any of Flink's contexts. */
    interface Target {
        <X> void output(OutputTag<X> tag, X value);
    }

    private static final String SILENT = "silent";

    private final MetricGroup metrics;
    private final Map<String, AtomicInteger> robotCounts = new HashMap<>();
    private final Map<String, AtomicInteger> countedIn = new HashMap<>();
    private final Map<String, Map<Outcome, Counter>> counters = new HashMap<>();

    SideOutputs(MetricGroup metrics) {
        this.metrics = metrics;
    }

    /** Adds a gauge of robots for each status, and one of silent robots. They count those heard of since this task began. */
    void countRobots() {
        Stream.concat(Arrays.stream(Status.values()).map(Text::label), Stream.of(SILENT))
                .forEach(label -> {
                    AtomicInteger count = new AtomicInteger();
                    robotCounts.put(label, count);
                    metrics.addGroup("status", label).gauge("robots", count::get);
                });
    }

    void noteSilence(Ticks ticks) {
        if (ticks.silence() != Ticks.Silence.NONE) {
            recount(ticks.robotId(), ticks.silence() == Ticks.Silence.SILENT ? robotCounts.get(SILENT) : null);
        }
    }

    private void recount(String robotId, @Nullable AtomicInteger now) {
        AtomicInteger before = now == null ? countedIn.remove(robotId) : countedIn.put(robotId, now);
        if (before != null) {
            before.decrementAndGet();
        }
        if (now != null) {
            now.incrementAndGet();
        }
    }

    Listener to(Target target) {
        return new Listener() {
            @Override
            public void pose(Pose pose) {
                recount(pose.robotId(), robotCounts.get(Text.label(pose.status())));
                target.output(POSES, pose);
            }

            @Override
            public void event(Event event) {
                target.output(EVENTS, event);
            }

            @Override
            public void rejection(Rejection rejection) {
                target.output(REJECTIONS, rejection);
            }

            @Override
            public void outcome(String source, Outcome outcome) {
                counters.computeIfAbsent(source, key -> new EnumMap<>(Outcome.class))
                        .computeIfAbsent(
                                outcome,
                                key -> metrics.addGroup("source", source)
                                        .addGroup("outcome", Text.label(outcome))
                                        .counter("measurements"))
                        .inc();
            }
        };
    }
}
