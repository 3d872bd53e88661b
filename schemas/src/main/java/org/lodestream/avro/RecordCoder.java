package org.lodestream.avro;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.apache.avro.reflect.ReflectData;
import org.jspecify.annotations.Nullable;

/** The coder of a plain class. */
final class RecordCoder implements Coder {
    /** A part with no coder is a double, which is most of a state and is never boxed. */
    private record Part(
            Field field, boolean nullable, @Nullable Coder coder) {}

    private final Constructor<?> constructor;
    private final Part[] parts;

    RecordCoder(Schema schema, ReflectData model) {
        Class<?> type = model.getClass(schema);
        parts = new Part[schema.getFields().size()];
        try {
            constructor = type.getDeclaredConstructor();
            constructor.setAccessible(true);
            for (Schema.Field each : schema.getFields()) {
                Field field = type.getDeclaredField(each.name());
                field.setAccessible(true);
                boolean nullable = each.schema().isNullable();
                parts[each.pos()] = new Part(
                        field,
                        nullable,
                        field.getType() == double.class
                                ? null
                                : Coder.of(nullable ? each.schema().getTypes().get(1) : each.schema(), model));
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(type + " is not a plain class", e);
        }
    }

    @Override
    public void write(Object record, Encoder out) throws IOException, ReflectiveOperationException {
        for (Part part : parts) {
            if (part.coder == null) {
                out.writeDouble(part.field.getDouble(record));
                continue;
            }
            Object value = part.field.get(record);
            if (part.nullable) {
                out.writeIndex(value == null ? 0 : 1);
            }
            if (value != null || !part.nullable) {
                part.coder.write(requireNonNull(value, part.field.getName()), out);
            }
        }
    }

    @Override
    public Object read(Decoder in) throws IOException, ReflectiveOperationException {
        Object record = constructor.newInstance();
        for (Part part : parts) {
            if (part.coder == null) {
                part.field.setDouble(record, in.readDouble());
            } else {
                part.field.set(record, part.nullable && in.readIndex() == 0 ? null : part.coder.read(in));
            }
        }
        return record;
    }
}
