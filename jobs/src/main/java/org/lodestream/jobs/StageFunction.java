package org.lodestream.jobs;

import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;
import org.lodestream.site.Site;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.pipeline.Stages;

/** Runs one stage on keyed state, and passes the ticks on. */
final class StageFunction<S> extends KeyedProcessFunction<String, Ticks, Ticks> implements CachingOperator.Client {
    private static final long serialVersionUID = 1;

    interface Step<S> extends Serializable {
        void run(Stages stages, S state, Ticks ticks, Robot robot);
    }

    private final Site site;
    private final StateType<S> stateType;
    private final Step<S> step;
    private transient Stages stages;
    private transient SideOutputs outputs;
    private transient @Nullable StatusGauges gauges;
    private transient Profiles profiles;
    private transient StateCache.Slot<S> stored;

    StageFunction(Site site, StateType<S> stateType, Step<S> step) {
        this.site = site;
        this.stateType = stateType;
        this.step = step;
    }

    @Override
    public void open(OpenContext context) {
        stages = LocalizationJob.stages(site, getRuntimeContext());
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
        // A row that only asks for a pose touches no state on its way to the predictor.
        if (gauges != null || !ticks.list().isEmpty()) {
            step.run(
                    stages,
                    stored.editOrCreate(),
                    ticks,
                    new Robot(ticks.robotId(), profiles.ofKnown(ticks.robotId()), outputs.to(context::output)));
        }
        out.collect(ticks);
    }
}
