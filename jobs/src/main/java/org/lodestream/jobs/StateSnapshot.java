package org.lodestream.jobs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Objects;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;
import org.lodestream.state.StateIo;

/** Names the kind of a state in every checkpoint. Checkpoints name this class, so it must keep its name. */
public final class StateSnapshot<T> implements TypeSerializerSnapshot<T> {
    private @Nullable StateType<T> type;

    /** For Flink, which then calls {@link #readSnapshot}. */
    public StateSnapshot() {}

    StateSnapshot(StateType<T> type) {
        this.type = type;
    }

    @Override
    public int getCurrentVersion() {
        return StateIo.VERSION;
    }

    @Override
    public void writeSnapshot(DataOutputView out) throws IOException {
        out.writeUTF(requireNonNull(type).name);
    }

    @Override
    @SuppressWarnings("unchecked") // Flink asks for the type that it stored.
    public void readSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
        if (version > StateIo.VERSION) {
            throw new IOException("the snapshot's state is of version " + version + ", which a later Lodestream wrote");
        }
        type = (StateType<T>) StateType.named(in.readUTF());
    }

    @Override
    public TypeSerializer<T> restoreSerializer() {
        return new StateSerializer<>(requireNonNull(type), null);
    }

    /** Each value states its own version, so older bytes need no rewriting. */
    @Override
    public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(TypeSerializerSnapshot<T> stored) {
        if (stored instanceof PlainSnapshot<T> avro && avro.type().equals(type)) {
            return TypeSerializerSchemaCompatibility.compatibleAfterMigration();
        }
        return stored instanceof StateSnapshot<T> same && Objects.equals(type, same.type)
                ? TypeSerializerSchemaCompatibility.compatibleAsIs()
                : TypeSerializerSchemaCompatibility.incompatible();
    }
}
