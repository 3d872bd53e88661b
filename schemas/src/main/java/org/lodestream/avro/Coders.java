package org.lodestream.avro;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.apache.avro.reflect.ReflectData;

/** The coders of all that is not a class of ours. */
final class Coders {
    private interface Writer {
        void write(Object value, Encoder out) throws IOException, ReflectiveOperationException;
    }

    private interface Reader {
        Object read(Decoder in) throws IOException, ReflectiveOperationException;
    }

    private record Pair(Writer writer, Reader reader) implements Coder {
        @Override
        public void write(Object value, Encoder out) throws IOException, ReflectiveOperationException {
            writer.write(value, out);
        }

        @Override
        public Object read(Decoder in) throws IOException, ReflectiveOperationException {
            return reader.read(in);
        }
    }

    private Coders() {}

    static Coder ofScalar(Schema.Type type) {
        return switch (type) {
            case BOOLEAN -> new Pair((value, out) -> out.writeBoolean((Boolean) value), Decoder::readBoolean);
            case INT -> new Pair((value, out) -> out.writeInt((Integer) value), Decoder::readInt);
            case LONG -> new Pair((value, out) -> out.writeLong((Long) value), Decoder::readLong);
            case DOUBLE -> new Pair((value, out) -> out.writeDouble((Double) value), Decoder::readDouble);
            case STRING -> new Pair((value, out) -> out.writeString((String) value), Decoder::readString);
            case BYTES ->
                new Pair(
                        (value, out) -> out.writeBytes((byte[]) value),
                        in -> in.readBytes(null).array());
            default -> throw new IllegalArgumentException("a state may not hold a " + type);
        };
    }

    @SuppressWarnings("EnumOrdinal") // The schema, which is stored too, lists the names in this order.
    static Coder ofEnum(Object[] constants) {
        return new Pair((value, out) -> out.writeEnum(((Enum<?>) value).ordinal()), in -> constants[in.readEnum()]);
    }

    static Coder ofUnion(Schema schema, ReflectData model) {
        List<Class<?>> types =
                schema.getTypes().stream().<Class<?>>map(model::getClass).toList();
        List<Coder> coders =
                schema.getTypes().stream().map(each -> Coder.of(each, model)).toList();
        return new Pair(
                (value, out) -> {
                    int index = types.indexOf(value.getClass());
                    out.writeIndex(index);
                    coders.get(index).write(value, out);
                },
                in -> coders.get(in.readIndex()).read(in));
    }

    static Coder ofArray(Schema schema, ReflectData model) {
        Class<?> type = model.getClass(schema);
        if (type == double[].class) {
            return new Pair(Coders::writeDoubles, Coders::readDoubles);
        }
        Coder list = ofList(Coder.of(schema.getElementType(), model));
        if (type == int[].class) {
            return new Pair(
                    (value, out) ->
                            list.write(IntStream.of((int[]) value).boxed().toList(), out),
                    in -> ((List<?>) list.read(in))
                            .stream().mapToInt(Integer.class::cast).toArray());
        }
        if (type.isArray()) {
            throw new IllegalArgumentException("a state's arrays may hold only doubles, ints or bytes");
        }
        return list;
    }

    static Coder ofMap(Coder values) {
        return new Pair(
                (value, out) -> {
                    Map<?, ?> map = (Map<?, ?>) value;
                    out.writeMapStart();
                    out.setItemCount(map.size());
                    for (Map.Entry<?, ?> entry : map.entrySet()) {
                        out.writeString((String) entry.getKey());
                        values.write(entry.getValue(), out);
                    }
                    out.writeMapEnd();
                },
                in -> {
                    Map<String, Object> map = new TreeMap<>();
                    for (long count = in.readMapStart(); count > 0; count = in.mapNext()) {
                        for (long i = 0; i < count; i++) {
                            map.put(in.readString(), values.read(in));
                        }
                    }
                    return map;
                });
    }

    private static Coder ofList(Coder items) {
        return new Pair(
                (value, out) -> {
                    List<?> list = (List<?>) value;
                    out.writeArrayStart();
                    out.setItemCount(list.size());
                    for (Object item : list) {
                        items.write(item, out);
                    }
                    out.writeArrayEnd();
                },
                in -> {
                    List<Object> list = new ArrayList<>();
                    for (long count = in.readArrayStart(); count > 0; count = in.arrayNext()) {
                        for (long i = 0; i < count; i++) {
                            list.add(items.read(in));
                        }
                    }
                    return list;
                });
    }

    private static void writeDoubles(Object array, Encoder out) throws IOException {
        double[] values = (double[]) array;
        out.writeArrayStart();
        out.setItemCount(values.length);
        for (double value : values) {
            out.writeDouble(value);
        }
        out.writeArrayEnd();
    }

    private static double[] readDoubles(Decoder in) throws IOException {
        double[] values = new double[0];
        for (long count = in.readArrayStart(); count > 0; count = in.arrayNext()) {
            int from = values.length;
            values = Arrays.copyOf(values, Math.toIntExact(from + count));
            for (int i = from; i < values.length; i++) {
                values[i] = in.readDouble();
            }
        }
        return values;
    }
}
