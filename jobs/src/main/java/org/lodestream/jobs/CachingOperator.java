package org.lodestream.jobs;

import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.lodestream.stage.Ticks;

/** Runs a function whose states go through a {@link StateCache}, which a function could not flush by itself. */
class CachingOperator<I> extends KeyedProcessOperator<String, I, Ticks> {
    private static final long serialVersionUID = 1;

    /** A function that opens its states through the cache. */
    interface Client {
        void openStates(StateCache cache);
    }

    private transient StateCache cache;

    /** The function must be a {@link Client}. */
    CachingOperator(KeyedProcessFunction<String, I, Ticks> function) {
        super(function);
    }

    @Override
    public void open() throws Exception {
        super.open();
        cache = new StateCache(this);
        ((Client) getUserFunction()).openStates(cache);
    }

    @Override
    public void processElement(StreamRecord<I> record) throws Exception {
        super.processElement(record);
        cache.flushIfFull();
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        cache.flush();
        super.snapshotState(context);
    }
}
