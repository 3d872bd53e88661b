package org.lodestream.jobs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.lodestream.fusion.FusionState;
import org.lodestream.pipeline.Stages;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.SiteMaps;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Stage;
import org.lodestream.stage.Ticks;

/** Runs one {@link Stage} on keyed state, and passes the ticks on. */
final class StageFunction<S> extends KeyedProcessFunction<String, Ticks, Ticks> {
    private static final long serialVersionUID = 1;

    interface Choice<S> extends Serializable {
        Stage<S> from(Stages stages);
    }

    private final Site site;
    private final Class<S> stateType;
    private final Choice<S> choice;
    private transient Stage<S> stage;
    private transient SideOutputs outputs;
    private transient ValueState<S> stored;

    StageFunction(Site site, Class<S> stateType, Choice<S> choice) {
        this.site = site;
        this.stateType = stateType;
        this.choice = choice;
    }

    @Override
    public void open(OpenContext context) {
        stage = choice.from(Stages.of(
                site,
                SiteMaps.load(
                        site,
                        file -> getRuntimeContext()
                                .getDistributedCache()
                                .getFile(LocalizationJob.cacheName(site, file))
                                .getPath())));
        outputs = new SideOutputs(getRuntimeContext().getMetricGroup());
        if (stateType == FusionState.class) {
            outputs.countRobots();
        }
        stored = getRuntimeContext().getState(new ValueStateDescriptor<>("state", new PlainType<>(stateType)));
    }

    @Override
    public void processElement(Ticks ticks, Context context, Collector<Ticks> out) throws IOException {
        outputs.noteSilence(ticks);
        if (ticks.silence() != Ticks.Silence.NONE) {
            if (ticks.silence() == Ticks.Silence.EXPIRED) {
                stored.clear();
            }
            out.collect(ticks);
            return;
        }
        Robot robot = new Robot(
                ticks.robotId(), requireNonNull(site.profileOf(ticks.robotId())), outputs.to(context::output));
        stored.update(stage.run(stored.value(), ticks, robot));
        out.collect(ticks);
    }
}
