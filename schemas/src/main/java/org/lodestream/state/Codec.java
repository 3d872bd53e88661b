package org.lodestream.state;

import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * How to store a value that cannot be read in place: an item of a list, an optional part, or an immutable value.
 *
 * @param blank what {@code transfer} is given while reading
 * @param transfer passes the value's fields through, and returns the value that they make
 */
public record Codec<T>(Supplier<T> blank, BiFunction<StateIo, T, T> transfer) {
    public static final Codec<Double> DOUBLE = new Codec<>(() -> 0.0, (io, value) -> io.field(value.doubleValue()));
    public static final Codec<Integer> INT = new Codec<>(() -> 0, (io, value) -> io.field(value.intValue()));
    public static final Codec<Long> LONG = new Codec<>(() -> 0L, (io, value) -> io.field(value.longValue()));
    public static final Codec<String> TEXT = new Codec<>(() -> "", StateIo::field);
    public static final Codec<byte[]> BYTES = new Codec<>(() -> new byte[0], StateIo::field);

    public static <T extends Stored> Codec<T> of(Supplier<T> blank) {
        return new Codec<>(blank, (io, value) -> {
            value.transfer(io);
            return value;
        });
    }

    /** By the constant's place, so a stored enum only ever grows at its end. */
    @SuppressWarnings("EnumOrdinal")
    public static <E extends Enum<E>> Codec<E> ofEnum(Class<E> type) {
        E[] constants = type.getEnumConstants();
        return new Codec<>(() -> constants[0], (io, value) -> constants[io.field(value.ordinal())]);
    }

    public byte[] write(T value) {
        return written(value).toBytes();
    }

    private StateIo written(T value) {
        return StateIo.aside(io -> io.field(value, this));
    }

    /** Throws {@link IllegalArgumentException} for bytes that are damaged, or of a later version. */
    public T read(byte[] bytes) {
        return read(bytes, bytes.length);
    }

    private T read(byte[] bytes, int length) {
        StateIo in = StateIo.reading(bytes, length);
        T value = transfer.apply(in, blank.get());
        in.requireEnd();
        return value;
    }

    /** The copy shares nothing that can change. */
    public T copy(T value) {
        StateIo out = written(value);
        return read(out.bytes, out.at);
    }
}
