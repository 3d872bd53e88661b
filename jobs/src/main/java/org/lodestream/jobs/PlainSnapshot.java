package org.lodestream.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.util.InstantiationUtil;
import org.jspecify.annotations.Nullable;
import org.lodestream.avro.StateCodec;

/** Puts a state class's Avro schema in every checkpoint. Checkpoints name this class, so it must keep its name. */
public final class PlainSnapshot<T> implements TypeSerializerSnapshot<T> {
    private @Nullable Class<T> type;
    private String schema = "";

    /** For Flink, which then calls {@link #readSnapshot}. */
    public PlainSnapshot() {}

    PlainSnapshot(Class<T> type, String schema) {
        this.type = type;
        this.schema = schema;
    }

    @Override
    public int getCurrentVersion() {
        return 1;
    }

    @Override
    public void writeSnapshot(DataOutputView out) throws IOException {
        out.writeUTF(requireNonNull(type).getName());
        PlainSerializer.writeBytes(schema.getBytes(UTF_8), out);
    }

    @Override
    public void readSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
        type = InstantiationUtil.resolveClassByName(in, loader);
        schema = new String(PlainSerializer.readBytes(in), UTF_8);
    }

    @Override
    public TypeSerializer<T> restoreSerializer() {
        return new PlainSerializer<>(requireNonNull(type), schema);
    }

    @Override
    public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(TypeSerializerSnapshot<T> stored) {
        if (!(stored instanceof PlainSnapshot<T> old) || !StateCodec.canRead(requireNonNull(type), old.schema)) {
            return TypeSerializerSchemaCompatibility.incompatible();
        }
        return schema.equals(old.schema)
                ? TypeSerializerSchemaCompatibility.compatibleAsIs()
                : TypeSerializerSchemaCompatibility.compatibleAfterMigration();
    }
}
