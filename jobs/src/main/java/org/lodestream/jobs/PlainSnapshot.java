package org.lodestream.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Map;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** The Avro schema of a state in a snapshot of the first two releases. Those name this class, so it must keep its name. */
public final class PlainSnapshot<T> implements TypeSerializerSnapshot<T> {
    private static final Map<String, StateType<?>> TYPES = Map.of(
            "OrderState",
            StateType.ORDER,
            "DeadReckoningState",
            StateType.DEAD_RECKONING,
            "WindowState",
            StateType.WINDOW,
            "FusionState",
            StateType.FUSION,
            "Ticks",
            StateType.TICKS,
            "Heard",
            StateType.HEARD,
            "Waiting",
            StateType.WAITING);

    private String className = "";
    private String schema = "";

    @SuppressWarnings("unchecked") // Flink asks for the type that it stored.
    StateType<T> type() {
        return (StateType<T>) requireNonNull(TYPES.get(className.replaceFirst(".*[.$]", "")), className);
    }

    @Override
    public int getCurrentVersion() {
        return 1;
    }

    @Override
    public void writeSnapshot(DataOutputView out) throws IOException {
        out.writeUTF(className);
        StateSerializer.writeBytes(schema.getBytes(UTF_8), out);
    }

    @Override
    public void readSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
        className = in.readUTF();
        schema = new String(StateSerializer.readBytes(in), UTF_8);
    }

    @Override
    public TypeSerializer<T> restoreSerializer() {
        return new StateSerializer<>(type(), schema);
    }

    /** No job writes this form any more. */
    @Override
    public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(TypeSerializerSnapshot<T> stored) {
        return TypeSerializerSchemaCompatibility.incompatible();
    }
}
