package org.lodestream.jobs;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.OutputTag;
import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;
import org.lodestream.records.Text;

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

    SideOutputs(MetricGroup metrics) {
        this.metrics = metrics;
    }

    Listener to(Target target) {
        return new Listener() {
            @Override
            public void pose(Pose pose) {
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
