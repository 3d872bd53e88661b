package org.lodestream.avro;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.reflect.ReflectData;
import org.apache.avro.reflect.ReflectDatumReader;
import org.apache.avro.util.ClassSecurityValidator;
import org.jspecify.annotations.Nullable;

/**
 * Stores a plain class as Avro, with a schema drawn from its fields. The stages so work on primitive arrays, and
 * their state still evolves by Avro's rules: a field may be removed, or added if it is nullable or has an
 * {@code AvroDefault}. Not for use by two threads at once.
 */
public final class StateCodec<T> {
    private static final ReflectData MODEL = new NullAwareModel();

    static {
        // Avro instantiates only trusted classes, and a cluster's JVM flags are not ours to set.
        ClassSecurityValidator.setGlobal(
                ClassSecurityValidator.composite(ClassSecurityValidator.getGlobal(), StateCodec::isStateClass));
    }

    private final Class<T> type;
    private final Coder coder;
    /** Only for what was written with another schema. */
    private final @Nullable ReflectDatumReader<T> resolver;

    private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();
    private @Nullable BinaryEncoder encoder;
    private @Nullable BinaryDecoder decoder;

    /** A codec that writes the class's present schema and reads what was written with the given one. */
    public StateCodec(Class<T> type, String writtenSchema) {
        this.type = type;
        Schema schema = MODEL.getSchema(type);
        Schema written = new Schema.Parser().parse(writtenSchema);
        coder = Coder.of(schema, MODEL);
        resolver = written.equals(schema) ? null : new ReflectDatumReader<>(written, schema, MODEL);
    }

    public static String schemaOf(Class<?> type) {
        return MODEL.getSchema(type).toString();
    }

    public static boolean canRead(Class<?> type, String writtenSchema) {
        return SchemaCompatibility.checkReaderWriterCompatibility(
                                MODEL.getSchema(type), new Schema.Parser().parse(writtenSchema))
                        .getType()
                == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
    }

    public byte[] encode(T value) throws IOException {
        buffer.reset();
        encoder = EncoderFactory.get().binaryEncoder(buffer, encoder);
        try {
            coder.write(requireNonNull(value), encoder);
        } catch (ReflectiveOperationException e) {
            throw new IOException("cannot store " + type, e);
        }
        encoder.flush();
        return buffer.toByteArray();
    }

    public T decode(byte[] bytes) throws IOException {
        decoder = DecoderFactory.get().binaryDecoder(bytes, decoder);
        try {
            return resolver != null ? resolver.read(null, decoder) : type.cast(coder.read(decoder));
        } catch (ReflectiveOperationException e) {
            throw new IOException("cannot restore " + type, e);
        }
    }

    private static boolean isStateClass(Class<?> type) {
        return type.getName().startsWith("org.lodestream.")
                || type == List.class
                || (type.isArray() && type.getComponentType().isPrimitive());
    }

    /** Makes a field that JSpecify calls nullable optional, with null as its default. */
    private static final class NullAwareModel extends ReflectData {
        NullAwareModel() {
            super(StateCodec.class.getClassLoader());
        }

        @Override
        protected Schema createFieldSchema(Field field, Map<String, Schema> names) {
            ListOf mixed = field.getAnnotation(ListOf.class);
            Schema schema = mixed == null ? super.createFieldSchema(field, names) : arrayOfUnion(mixed, names);
            return isNullable(field) ? makeNullable(schema) : schema;
        }

        @Override
        protected @Nullable Object createSchemaDefaultValue(java.lang.reflect.Type type, Field field, Schema schema) {
            return isNullable(field) ? JsonProperties.NULL_VALUE : super.createSchemaDefaultValue(type, field, schema);
        }

        private Schema arrayOfUnion(ListOf mixed, Map<String, Schema> names) {
            try {
                Schema array = Schema.createArray(
                        Schema.createUnion(mixed.value().getConstructor().newInstance().get().stream()
                                .map(type -> createSchema(type, names))
                                .toList()));
                array.addProp(CLASS_PROP, List.class.getName());
                return array;
            } catch (ReflectiveOperationException e) {
                throw new IllegalArgumentException("cannot list the classes of " + mixed, e);
            }
        }

        private static boolean isNullable(Field field) {
            return field.getAnnotatedType().isAnnotationPresent(Nullable.class);
        }
    }

    public T newInstance() {
        return type.cast(MODEL.newRecord(null, MODEL.getSchema(type)));
    }
}
