package org.lodestream.jobs;

import java.io.IOException;
import java.util.function.BiFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.lodestream.order.OrderState;
import org.lodestream.order.Ordering;
import org.lodestream.records.Batch;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;

/** Runs {@link Ordering}. Time is each robot's own, so the job has no watermarks but the one that ends bounded input. */
final class OrderFunction extends KeyedProcessFunction<String, Batch, Ticks> {
    private static final long serialVersionUID = 1;

    private final Site site;
    private transient Ordering ordering;
    private transient SideOutputs outputs;
    private transient ValueState<OrderState> stored;

    OrderFunction(Site site) {
        this.site = site;
    }

    @Override
    public void open(OpenContext context) {
        ordering = new Ordering(site.time());
        outputs = new SideOutputs(getRuntimeContext().getMetricGroup());
        stored = getRuntimeContext().getState(new ValueStateDescriptor<>("state", new PlainType<>(OrderState.class)));
    }

    @Override
    public void processElement(Batch batch, Context context, Collector<Ticks> out) throws IOException {
        OrderState state = stored.value();
        if (state == null) {
            state = new OrderState();
            context.timerService().registerEventTimeTimer(Long.MAX_VALUE);
        }
        advance(state, context, out, (current, robot) -> ordering.accept(current, batch, robot));
    }

    @Override
    public void onTimer(long timestamp, OnTimerContext context, Collector<Ticks> out) throws IOException {
        advance(stored.value(), context, out, ordering::finish);
    }

    private void advance(
            OrderState state, Context context, Collector<Ticks> out, BiFunction<OrderState, Robot, Ticks> step)
            throws IOException {
        Profile profile = site.profileOf(context.getCurrentKey());
        // Restored state may belong to a robot that the site file no longer has.
        if (profile != null) {
            Ticks ticks = step.apply(state, new Robot(context.getCurrentKey(), profile, outputs.to(context::output)));
            stored.update(state);
            if (!ticks.list().isEmpty()) {
                out.collect(ticks);
            }
        }
    }
}
