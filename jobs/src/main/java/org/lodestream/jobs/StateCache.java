package org.lodestream.jobs;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.runtime.state.heap.HeapKeyedStateBackend;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.KeyContext;
import org.jspecify.annotations.Nullable;

/**
 * Gives one operator's states as objects that are changed in place. On the heap backend those are Flink's own. RocksDB would decode and
 * encode a robot's whole state for every row, so there they are kept here between checkpoints.
 */
final class StateCache {
    /** About 300 MB for all the operators of a task. With more robots than this, all are written out and the cache starts afresh. */
    private static final int MAX_ROBOTS = 8000;

    /** One state of the current robot. */
    final class Slot<T> {
        private final ValueState<T> stored;
        private final StateType<T> type;

        /** Only for RocksDB: what has been handed out since the last flush. */
        private final Map<Object, T> cached = new HashMap<>();

        private Slot(ValueState<T> stored, StateType<T> type) {
            this.stored = stored;
            this.type = type;
        }

        /** Null if there is none. Changes to it are kept. */
        @Nullable
        T edit() throws IOException {
            if (!onDisk) {
                return stored.value();
            }
            T value = cached.get(keys.getCurrentKey());
            if (value == null) {
                value = stored.value();
                if (value != null) {
                    cached.put(keys.getCurrentKey(), value);
                }
            }
            return value;
        }

        T create() throws IOException {
            T value = type.codec.blank().get();
            if (onDisk) {
                cached.put(keys.getCurrentKey(), value);
            } else {
                stored.update(value);
            }
            return value;
        }

        T editOrCreate() throws IOException {
            T value = edit();
            return value == null ? create() : value;
        }

        void clear() {
            cached.remove(keys.getCurrentKey());
            stored.clear();
        }

        private void flush() throws IOException {
            for (Map.Entry<Object, T> robot : cached.entrySet()) {
                keys.setCurrentKey(robot.getKey());
                stored.update(robot.getValue());
            }
            cached.clear();
        }
    }

    private final KeyContext keys;
    private final boolean onDisk;
    private final List<Slot<?>> slots = new ArrayList<>();

    StateCache(AbstractStreamOperator<?> operator) {
        keys = operator;
        onDisk = !(operator.getKeyedStateBackend() instanceof HeapKeyedStateBackend<?>);
    }

    <T> Slot<T> open(RuntimeContext context, String name, StateType<T> type) {
        Slot<T> slot = new Slot<>(context.getState(new ValueStateDescriptor<>(name, type)), type);
        slots.add(slot);
        return slot;
    }

    /** Call it between two records, since it changes the current key. */
    void flushIfFull() throws IOException {
        if (slots.get(0).cached.size() > MAX_ROBOTS) {
            flush();
        }
    }

    /** Call it before each snapshot. */
    void flush() throws IOException {
        for (Slot<?> slot : slots) {
            slot.flush();
        }
    }
}
