package org.lodestream.jobs;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.OutputTag;
import org.lodestream.records.Batch;
import org.lodestream.records.Decoded;
import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;

/** Carries what a stage produces to its operator's side outputs, and counts outcomes in its metrics. */
final class SideOutputs {
    static final OutputTag<Pose> POSES = new OutputTag<>("poses", TypeInformation.of(Pose.class));
    static final OutputTag<Event> EVENTS = new OutputTag<>("events", TypeInformation.of(Event.class));
    static final OutputTag<Rejection> REJECTIONS = new OutputTag<>("rejections", TypeInformation.of(Rejection.class));

    /** The {@code output} method of any of Flink's contexts. */
    interface Target {
        <X> void output(OutputTag<X> tag, X value);
    }

    private final MetricGroup metrics;

    private final Map<String, Map<Outcome, Counter>> counters = new HashMap<>();

    private final Consumer<Pose> posed;
    private final Counter refusedRows;

    SideOutputs(MetricGroup metrics) {
        this(metrics, pose -> {});
    }

    SideOutputs(MetricGroup metrics, Consumer<Pose> posed) {
        this.metrics = metrics;
        this.posed = posed;
        refusedRows = metrics.counter("refusedRows");
    }

    /** Counts and sends on what a record's decoding rejects, and hands over its batches. */
    Decoded decoded(Target target, Consumer<Batch> batches) {
        return Decoded.of(batches, rejection -> {
            count("records", Outcome.INVALID);
            reject(target, rejection);
        });
    }

    private void reject(Target target, Rejection rejection) {
        refusedRows.inc(Rejection.rows(rejection.detail()));
        target.output(REJECTIONS, rejection);
    }

    private void count(String source, Outcome outcome) {
        Map<Outcome, Counter> bySource = counters.get(source);
        Counter counter = bySource == null ? null : bySource.get(outcome);
        if (counter == null) {
            counter = metrics.addGroup("source", source)
                    .addGroup("outcome", outcome.label())
                    .counter("measurements");
            counters.computeIfAbsent(source, key -> new EnumMap<>(Outcome.class))
                    .put(outcome, counter);
        }
        counter.inc();
    }

    Listener to(Target target) {
        return new Listener() {
            @Override
            public void pose(Pose pose) {
                posed.accept(pose);
                target.output(POSES, pose);
            }

            @Override
            public void event(Event event) {
                target.output(EVENTS, event);
            }

            @Override
            public void rejection(Rejection rejection) {
                reject(target, rejection);
            }

            @Override
            public void outcome(String source, Outcome outcome) {
                count(source, outcome);
            }
        };
    }
}
