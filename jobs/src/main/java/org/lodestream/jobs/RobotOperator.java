package org.lodestream.jobs;

import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.lodestream.records.Listener;
import org.lodestream.records.Pose;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;

/** An operator that is keyed by robot, and whose states go through a {@link StateCache}. */
abstract class RobotOperator<I> extends AbstractStreamOperator<Ticks> implements OneInputStreamOperator<I, Ticks> {
    private static final long serialVersionUID = 1;

    final Site site;
    transient SideOutputs outputs;
    transient StateCache cache;

    RobotOperator(Site site) {
        this.site = site;
    }

    @Override
    public void open() throws Exception {
        outputs = new SideOutputs(getMetricGroup(), this::posed);
        Listener listener = outputs.to(this::emit);
        cache = new StateCache(this, id -> {
            Profile profile = site.profileOf(id);
            return profile == null ? null : new Robot(id, profile, listener);
        });
    }

    /** Hears of each pose of the robot that is being visited. */
    void posed(Pose pose) {}

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        cache.flush();
        super.snapshotState(context);
    }

    <X> void emit(OutputTag<X> tag, X value) {
        output.collect(tag, new StreamRecord<>(value));
    }
}
