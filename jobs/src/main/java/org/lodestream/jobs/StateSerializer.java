package org.lodestream.jobs;

import java.io.IOException;
import java.util.Objects;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;
import org.lodestream.migration.AvroState;

/** Writes a value's bytes after their length. */
final class StateSerializer<T> extends TypeSerializer<T> {
    private static final long serialVersionUID = 1;

    private final StateType<T> type;

    /** Only for a serializer that restores the Avro of an earlier release. */
    private final @Nullable String avroSchema;

    private transient @Nullable AvroState migration;

    StateSerializer(StateType<T> type, @Nullable String avroSchema) {
        this.type = type;
        this.avroSchema = avroSchema;
    }

    @Override
    public void serialize(T value, DataOutputView out) throws IOException {
        writeBytes(type.format.write().apply(value), out);
    }

    @Override
    public T deserialize(DataInputView in) throws IOException {
        if (migration == null && avroSchema != null) {
            migration = new AvroState(avroSchema);
        }
        return type.format.read().apply(migration == null ? readBytes(in) : migration.migrate(readBytes(in)));
    }

    static void writeBytes(byte[] bytes, DataOutputView out) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    static byte[] readBytes(DataInputView in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return bytes;
    }

    @Override
    public void copy(DataInputView in, DataOutputView out) throws IOException {
        writeBytes(readBytes(in), out);
    }

    @Override
    public T copy(T value) {
        return type.format.copy().apply(value);
    }

    @Override
    public T copy(T value, T reuse) {
        return copy(value);
    }

    @Override
    public T deserialize(T reuse, DataInputView in) throws IOException {
        return deserialize(in);
    }

    @Override
    public T createInstance() {
        return type.format.blank().get();
    }

    @Override
    public TypeSerializer<T> duplicate() {
        return new StateSerializer<>(type, avroSchema);
    }

    @Override
    public boolean isImmutableType() {
        return false;
    }

    @Override
    public int getLength() {
        return -1;
    }

    @Override
    public TypeSerializerSnapshot<T> snapshotConfiguration() {
        return new StateSnapshot<>(type);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StateSerializer<?> that
                && type.equals(that.type)
                && Objects.equals(avroSchema, that.avroSchema);
    }

    @Override
    public int hashCode() {
        return type.hashCode();
    }
}
