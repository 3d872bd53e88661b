package org.lodestream.jobs;

import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;
import org.lodestream.site.Site;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Stage;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.pipeline.Stages;

/** Runs one {@link Stage} on keyed state, and passes the ticks on. */
final class StageFunction<S> extends KeyedProcessFunction<String, Ticks, Ticks> implements CachingOperator.Client {
    private static final long serialVersionUID = 1;

    interface Choice<S> extends Serializable {
        Stage<S> from(Stages stages);
    }

    private final Site site;
    private final StateType<S> stateType;
    private final Choice<S> choice;
    private transient Stage<S> stage;
    private transient SideOutputs outputs;
    private transient @Nullable StatusGauges gauges;
    private transient Profiles profiles;
    private transient ValueState<S> stored;

    StageFunction(Site site, StateType<S> stateType, Choice<S> choice) {
        this.site = site;
        this.stateType = stateType;
        this.choice = choice;
    }

    @Override
    public void open(OpenContext context) {
        stage = choice.from(LocalizationJob.stages(site, getRuntimeContext()));
        MetricGroup metrics = getRuntimeContext().getMetricGroup();
        gauges = stateType.equals(StateType.FUSION) ? new StatusGauges(metrics) : null;
        outputs = gauges == null ? new SideOutputs(metrics) : new SideOutputs(metrics, gauges::note);
        profiles = new Profiles(site);
    }

    @Override
    public void openStates(StateCache cache) {
        stored = cache.open(getRuntimeContext(), "state", stateType);
    }

    @Override
    public void processElement(Ticks ticks, Context context, Collector<Ticks> out) throws IOException {
        if (ticks.silence() != Ticks.Silence.NONE) {
            if (gauges != null) {
                gauges.noteSilence(ticks);
            }
            if (ticks.silence() == Ticks.Silence.EXPIRED) {
                stored.clear();
            }
            out.collect(ticks);
            return;
        }
        Robot robot = new Robot(ticks.robotId(), profiles.ofKnown(ticks.robotId()), outputs.to(context::output));
        stored.update(stage.run(stored.value(), ticks, robot));
        out.collect(ticks);
    }
}
