package org.lodestream.jobs;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.util.Collector;
import org.lodestream.order.OrderState;
import org.lodestream.order.Ordering;
import org.lodestream.pipeline.Stages;
import org.lodestream.records.Batch;
import org.lodestream.records.Decoded;
import org.lodestream.records.Event;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.source.Handover;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;

/** Runs {@link Ordering}. Time is each robot's own. The watermark tells only how far the topic has been read, and so times silences and handovers. */
final class OrderFunction extends KeyedProcessFunction<String, Tuple2<String, byte[]>, Ticks>
        implements CachingOperator.Client {
    private static final long serialVersionUID = 1;

    private final Site site;
    private final Arrival arrival;
    private transient Ordering ordering;
    private transient SideOutputs outputs;
    private transient Profiles profiles;
    private transient ValueState<OrderState> stored;
    private transient SilenceWatch watch;
    private transient WaitingRoom room;
    private transient ValueState<SilenceWatch.Heard> presence;
    private transient Counter readings;

    private OrderFunction(Site site, Arrival arrival) {
        this.site = site;
        this.arrival = arrival;
    }

    /** A function is not told of the watermarks at which no timer fires, so its operator tells it. */
    static KeyedProcessOperator<String, Tuple2<String, byte[]>, Ticks> operator(Site site, Arrival arrival) {
        return new CachingOperator<Tuple2<String, byte[]>>(site, new OrderFunction(site, arrival)) {
            private static final long serialVersionUID = 1;

            @Override
            public void processWatermark(Watermark mark) throws Exception {
                ((OrderFunction) getUserFunction()).watch.advanceTo(mark.getTimestamp());
                super.processWatermark(mark);
            }
        };
    }

    @Override
    public void open(OpenContext context) {
        ordering = new Ordering(site.time());
        profiles = new Profiles(site);
        watch = new SilenceWatch(site.job());
        room = new WaitingRoom(getRuntimeContext(), arrival);

        readings = getRuntimeContext().getMetricGroup().counter("readings");
        outputs = new SideOutputs(getRuntimeContext().getMetricGroup());
    }

    @Override
    public void openStates(StateCache cache) {
        presence = cache.open(getRuntimeContext(), "heard", SilenceWatch.Heard.class);
        stored = cache.open(getRuntimeContext(), "state", OrderState.class);
    }

    @Override
    public void processElement(Tuple2<String, byte[]> parcel, Context context, Collector<Ticks> out) throws Exception {
        List<Batch> batches = new ArrayList<>(1);
        Decoded decoded = outputs.decoded(context::output, batches::add);
        Parcel.unpack(parcel.f1, decoded);
        if (profiles.of(parcel.f0) == null) {
            batches.forEach(batch -> decoded.rejection(Stages.unknownProfile(batch)));
        } else if (!batches.isEmpty()) {
            SilenceWatch.Heard heard = Objects.requireNonNullElseGet(presence.value(), SilenceWatch.Heard::new);
            heard.handover = Objects.requireNonNullElseGet(heard.handover, Handover::new);
            watch.heard(heard, context.timerService());
            List<Batch> passed = room.admit(heard.handover, batches, context.timerService());
            presence.update(heard);
            accept(passed, context, out);
        }
    }

    private void accept(List<Batch> batches, Context context, Collector<Ticks> out) throws IOException {
        for (Batch batch : batches) {
            readings.inc(batch.rows().size());
        }

        OrderState state = stored.value();
        if (state == null) {
            state = new OrderState();
            context.timerService().registerEventTimeTimer(Long.MAX_VALUE);
        }
        advance(state, context, out, (current, robot) -> ordering.accept(current, batches, robot));
    }

    @Override
    public void onTimer(long timestamp, OnTimerContext context, Collector<Ticks> out) throws Exception {
        SilenceWatch.Heard heard = presence.value();
        long watermarkMs = context.timerService().currentWatermark();
        if (heard != null && context.timeDomain() == org.apache.flink.streaming.api.TimeDomain.PROCESSING_TIME) {
            // The first release timed silences by the wall clock.
            SilenceWatch.wakeAt(heard, timestamp, context.timerService());
            presence.update(heard);
            return;
        }
        if (heard != null && heard.handover != null && heard.handover.holding()) {
            accept(room.release(heard.handover, watermarkMs, context.timerService()), context, out);
            presence.update(heard);
        }
        OrderState state = stored.value();
        if (state != null && timestamp == Long.MAX_VALUE) {
            advance(state, context, out, ordering::finish);
        } else if (state != null && heard != null && timestamp == heard.timerMs && watermarkMs < Long.MAX_VALUE) {
            Ticks.Silence silence = watch.check(heard, context.timerService());
            presence.update(heard);
            if (silence != Ticks.Silence.NONE) {
                report(silence, state, context, out);
            }
        }
    }

    private void report(Ticks.Silence silence, OrderState state, OnTimerContext context, Collector<Ticks> out)
            throws IOException {
        boolean expired = silence == Ticks.Silence.EXPIRED;
        context.output(
                SideOutputs.EVENTS,
                new Event(
                        context.getCurrentKey(),
                        state.clockUs(),
                        expired ? Event.Type.EXPIRED : Event.Type.SILENT,
                        Text.format(
                                "no reading for %.0f s",
                                Times.toSeconds(
                                        expired
                                                ? site.job().expireAfterUs()
                                                : site.job().silentAfterUs()))));
        if (expired) {
            advance(state, context, out, ordering::finish);
            stored.clear();
            presence.clear();
            context.timerService().deleteEventTimeTimer(Long.MAX_VALUE);
        }
        out.collect(new Ticks(context.getCurrentKey(), silence));
    }

    private void advance(
            OrderState state, Context context, Collector<Ticks> out, BiFunction<OrderState, Robot, Ticks> step)
            throws IOException {
        Profile profile = profiles.of(context.getCurrentKey());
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
