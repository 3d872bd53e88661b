package org.lodestream.jobs;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;
import org.lodestream.avro.StateCodec;
import org.lodestream.avro.StateCopy;

/** Writes a plain class as Avro after its length. It reads with the schema that the bytes were written with. */
final class PlainSerializer<T> extends TypeSerializer<T> {
    private static final long serialVersionUID = 1;

    private final Class<T> type;
    private final String writtenSchema;
    private transient @Nullable StateCodec<T> codec;

    PlainSerializer(Class<T> type, String writtenSchema) {
        this.type = type;
        this.writtenSchema = writtenSchema;
    }

    private StateCodec<T> codec() {
        if (codec == null) {
            codec = new StateCodec<>(type, writtenSchema);
        }
        return codec;
    }

    @Override
    public void serialize(T value, DataOutputView out) throws IOException {
        writeBytes(codec().encode(value), out);
    }

    @Override
    public T deserialize(DataInputView in) throws IOException {
        return codec().decode(readBytes(in));
    }

    @Override
    public T deserialize(T reuse, DataInputView in) throws IOException {
        return deserialize(in);
    }

    @Override
    public T copy(T value) {
        return StateCopy.of(type, value);
    }

    @Override
    public T copy(T value, T reuse) {
        return copy(value);
    }

    @Override
    public void copy(DataInputView in, DataOutputView out) throws IOException {
        writeBytes(readBytes(in), out);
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
    public T createInstance() {
        return codec().newInstance();
    }

    @Override
    public TypeSerializer<T> duplicate() {
        return new PlainSerializer<>(type, writtenSchema);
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
        return new PlainSnapshot<>(type, StateCodec.schemaOf(type));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PlainSerializer<?> plain
                && type == plain.type
                && writtenSchema.equals(plain.writtenSchema);
    }

    @Override
    public int hashCode() {
        return writtenSchema.hashCode();
    }
}
