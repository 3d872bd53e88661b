package org.lodestream.jobs;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.operators.KeyContext;
import org.lodestream.site.Site;

/**
 * Keeps one operator's states as objects between checkpoints. RocksDB would otherwise decode and encode a robot's whole state for
 * every row. On the heap backend it does nothing.
 */
final class StateCache {
    /** About 100 MB for all the operators of a task. With more robots than this, all are written out and the cache starts afresh. */
    private static final int MAX_ROBOTS = 8000;

    private final class Cached<T> implements ValueState<T> {
        final ValueState<T> stored;
        /** Only what has been written since the last flush. */
        final Map<Object, T> changed = new HashMap<>();

        Cached(ValueState<T> stored) {
            this.stored = stored;
        }

        @Override
        public T value() throws IOException {
            T value = changed.get(keys.getCurrentKey());
            return value != null ? value : stored.value();
        }

        @Override
        public void update(T value) {
            changed.put(keys.getCurrentKey(), value);
        }

        @Override
        public void clear() {
            changed.remove(keys.getCurrentKey());
            stored.clear();
        }

        void flush() throws IOException {
            for (Map.Entry<Object, T> robot : changed.entrySet()) {
                keys.setCurrentKey(robot.getKey());
                stored.update(robot.getValue());
            }
            changed.clear();
        }
    }

    private final KeyContext keys;
    private final boolean needed;
    private final List<Cached<?>> states = new ArrayList<>();

    StateCache(Site site, KeyContext keys) {
        this.keys = keys;
        needed = site.job().backend() == Site.Job.Backend.ROCKSDB;
    }

    <T> ValueState<T> open(RuntimeContext context, String name, StateType<T> type) {
        ValueState<T> stored = context.getState(new ValueStateDescriptor<>(name, type));
        if (!needed) {
            return stored;
        }
        Cached<T> cached = new Cached<>(stored);
        states.add(cached);
        return cached;
    }

    /** Call it between two records, since it changes the current key. */
    void flushIfFull() throws IOException {
        if (!states.isEmpty() && states.get(0).changed.size() > MAX_ROBOTS) {
            flush();
        }
    }

    /** Call it before each snapshot. */
    void flush() throws IOException {
        for (Cached<?> state : states) {
            state.flush();
        }
    }
}
