package org.lodestream.jobs;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.util.Collector;
import org.lodestream.records.Batch;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.order.OrderState;
import org.lodestream.stage.order.Ordering;
import org.lodestream.stage.pipeline.Stages;

/** Runs {@link Ordering}. Time is each robot's own.  The watermark tells only how far the topic has been read, which is for {@link Presence}. */
final class OrderFunction extends KeyedProcessFunction<String, Envelope, Ticks> implements CachingOperator.Client {
    private static final long serialVersionUID = 1;

    private final Site site;
    private final Arrival arrival;
    private transient Ordering ordering;
    private transient SideOutputs outputs;
    private transient Profiles profiles;
    private transient StateCache.Slot<OrderState> stored;
    private transient Presence presence;
    private transient Counter readings;

    private OrderFunction(Site site, Arrival arrival) {
        this.site = site;
        this.arrival = arrival;
    }

    /** A function is not told of the watermarks at which no timer fires, so its operator tells it. */
    static KeyedProcessOperator<String, Envelope, Ticks> operator(Site site, Arrival arrival) {
        return new CachingOperator<Envelope>(new OrderFunction(site, arrival)) {
            private static final long serialVersionUID = 1;

            @Override
            public void processWatermark(Watermark mark) throws Exception {
                ((OrderFunction) getUserFunction()).presence.advanceTo(mark.getTimestamp());
                super.processWatermark(mark);
            }
        };
    }

    @Override
    public void open(OpenContext context) {
        ordering = new Ordering(site);
        profiles = new Profiles(site);

        readings = getRuntimeContext().getMetricGroup().counter("readings");
        outputs = new SideOutputs(getRuntimeContext().getMetricGroup());
    }

    @Override
    public void openStates(StateCache cache) {
        presence = new Presence(site.job(), arrival, getRuntimeContext(), cache);
        stored = cache.open(getRuntimeContext(), "state", StateType.ORDER);
    }

    @Override
    public void processElement(Envelope envelope, Context context, Collector<Ticks> out) throws Exception {
        List<Batch> batches = new ArrayList<>(1);
        envelope.open(site.topics().readings(), batches, () -> outputs.decoded(context::output, batches::add));
        if (profiles.of(envelope.robotId()) == null) {
            batches.forEach(
                    batch -> outputs.decoded(context::output, none -> {}).rejection(Stages.unknownProfile(batch)));
        } else if (!batches.isEmpty()) {
            accept(presence.admit(batches, context.timerService()), context, out);
        }
    }

    private void accept(List<Batch> batches, Context context, Collector<Ticks> out) throws IOException {
        for (Batch batch : batches) {
            readings.inc(batch.rows().size());
        }

        OrderState state = stored.edit();
        if (state == null) {
            state = stored.create();
            context.timerService().registerEventTimeTimer(Long.MAX_VALUE);
        }
        advance(state, context, out, (current, robot) -> ordering.accept(current, batches, robot));
    }

    @Override
    public void onTimer(long timestamp, OnTimerContext context, Collector<Ticks> out) throws Exception {
        TimerService timers = context.timerService();
        if (context.timeDomain() == org.apache.flink.streaming.api.TimeDomain.PROCESSING_TIME) {
            presence.moveTimer(timestamp, timers);
            return;
        }
        List<Batch> released = presence.release(timers);
        if (!released.isEmpty()) {
            accept(released, context, out);
        }
        OrderState state = stored.edit();
        if (state == null) {
            return;
        }
        Ticks.Silence silence = presence.check(timestamp, timers);
        if (silence != Ticks.Silence.NONE) {
            context.output(SideOutputs.EVENTS, presence.event(context.getCurrentKey(), state.clockUs(), silence));
        }
        if (timestamp == Long.MAX_VALUE || silence == Ticks.Silence.EXPIRED) {
            advance(state, context, out, ordering::finish);
        }
        if (silence == Ticks.Silence.EXPIRED) {
            stored.clear();
            timers.deleteEventTimeTimer(Long.MAX_VALUE);
        }
        if (silence != Ticks.Silence.NONE) {
            out.collect(new Ticks(context.getCurrentKey(), silence));
        }
    }

    private void advance(
            OrderState state, Context context, Collector<Ticks> out, BiFunction<OrderState, Robot, Ticks> step)
            throws IOException {
        Profile profile = profiles.of(context.getCurrentKey());
        // Restored state may belong to a robot that the site file no longer has.
        if (profile != null) {
            Ticks ticks = step.apply(state, new Robot(context.getCurrentKey(), profile, outputs.to(context::output)));

            if (!ticks.isEmpty()) {
                out.collect(ticks);
            }
        }
    }
}
