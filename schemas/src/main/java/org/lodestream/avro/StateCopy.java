package org.lodestream.avro;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies what {@link StateCodec} would store, field by field. Flink copies each robot's state when it is first touched
 * during a checkpoint, and a round trip through Avro would hold every pose up meanwhile.
 */
public final class StateCopy {
    @SuppressWarnings("ArrayRecordComponent")
    private record Plan(Constructor<?> constructor, Field[] fields) {}

    private static final ClassValue<Plan> PLANS = new ClassValue<>() {
        @Override
        protected Plan computeValue(Class<?> type) {
            if (type.getSuperclass() != Object.class) {
                throw new IllegalArgumentException(type + " inherits fields, which a state may not");
            }
            try {
                Constructor<?> constructor = type.getDeclaredConstructor();
                constructor.setAccessible(true);
                Field[] fields = Stream.of(type.getDeclaredFields())
                        .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
                        .toArray(Field[]::new);
                Field.setAccessible(fields, true);
                return new Plan(constructor, fields);
            } catch (NoSuchMethodException e) {
                throw new IllegalArgumentException(type + " is not a plain class", e);
            }
        }
    };

    private StateCopy() {}

    public static <T> T of(Class<T> type, T state) {
        try {
            return type.cast(copyFields(state));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot copy " + type, e);
        }
    }

    private static Object copyFields(Object from) throws ReflectiveOperationException {
        Plan plan = PLANS.get(from.getClass());
        Object to = plan.constructor.newInstance();
        for (Field field : plan.fields) {
            if (field.getType() == double.class) {
                field.setDouble(to, field.getDouble(from));
            } else {
                field.set(to, copy(field.get(from)));
            }
        }
        return to;
    }

    private static @Nullable Object copy(@Nullable Object value) throws ReflectiveOperationException {
        if (value == null
                || value instanceof Number
                || value instanceof Boolean
                || value instanceof String
                || value instanceof Enum<?>) {
            return value;
        }
        if (value.getClass().isArray()) {
            int length = java.lang.reflect.Array.getLength(value);
            Object array = java.lang.reflect.Array.newInstance(value.getClass().getComponentType(), length);
            if (value instanceof Object[]) {
                throw new IllegalArgumentException("a state's arrays may hold only primitives");
            }
            System.arraycopy(value, 0, array, 0, length);
            return array;
        }
        if (value instanceof List<?> list) {
            List<@Nullable Object> items = new ArrayList<>(list.size() + 1);
            for (Object item : list) {
                items.add(copy(item));
            }
            return items;
        }
        if (value instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> entries = new TreeMap<>();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                entries.put(entry.getKey(), copy(entry.getValue()));
            }
            return entries;
        }
        return copyFields(value);
    }
}
