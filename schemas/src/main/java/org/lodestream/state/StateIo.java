package org.lodestream.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes fields to one flat array of bytes, or reads them back. Each method takes a field's present value and returns the value that it
 * should have: the same while writing, and the stored one while reading. Whole numbers are zigzag varints, and doubles are little-endian.
 */
public final class StateIo {
    /** The version that is written. Version 1 was Avro. */
    public static final int VERSION = 3;

    private static final VarHandle DOUBLES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int MAX_VARINT_BYTES = 10;
    private static final int MAX_SCRATCH_BYTES = 1 << 20;
    private static final ThreadLocal<byte[]> SCRATCH = ThreadLocal.withInitial(() -> new byte[0]);

    private final boolean reading;
    private final int version;
    private int end;
    byte[] bytes;
    int at;

    private StateIo(boolean reading, byte[] bytes, int end, int version) {
        this.reading = reading;
        this.bytes = bytes;

        this.end = end;
        this.version = field(version);
    }

    public static StateIo writing(int version) {
        return new StateIo(false, new byte[2048], 2048, version);
    }

    /** Writes into the thread's own array, where the bytes last until the next call. */
    static StateIo aside(Stored value) {
        byte[] scratch = SCRATCH.get();
        StateIo out = new StateIo(false, scratch, scratch.length, VERSION);
        value.transfer(out);
        if (out.bytes.length > scratch.length && out.bytes.length <= MAX_SCRATCH_BYTES) {
            SCRATCH.set(out.bytes);
        }
        return out;
    }

    static StateIo reading(byte[] bytes, int end) {
        StateIo in = new StateIo(true, bytes, end, 0);
        if (in.version < 2 || in.version > VERSION) {
            throw new IllegalArgumentException(
                    "the state is of version " + in.version + ", and this Lodestream reads up to version " + VERSION);
        }
        return in;
    }

    /** That of the bytes. A field that a later version added is passed through only from that version on. */
    public int version() {
        return version;
    }

    public boolean isReading() {
        return reading;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, at);
    }

    void requireEnd() {
        require(at == end);
    }

    public double field(double value) {
        int from = take(Double.BYTES);
        if (reading) {
            return (double) DOUBLES.get(bytes, from);
        }
        DOUBLES.set(bytes, from, value);
        return value;
    }

    public long field(long value) {
        return reading ? readVarint() : writeVarint(value);
    }

    private long readVarint() {
        long zigzag = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[take(1)];
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
    }

    private long writeVarint(long value) {
        at = take(MAX_VARINT_BYTES);
        long zigzag = (value << 1) ^ (value >> 63);
        for (; (zigzag & ~0x7FL) != 0; zigzag >>>= 7) {
            bytes[at++] = (byte) (zigzag | 0x80);
        }
        bytes[at++] = (byte) zigzag;
        return value;
    }

    public int field(int value) {
        return (int) field((long) value);
    }

    public boolean field(boolean value) {
        int from = take(1);
        if (!reading) {
            bytes[from] = (byte) (value ? 2 : 0);
        }
        return bytes[from] != 0;
    }

    public String field(String value) {
        byte[] text = field(value.getBytes(UTF_8));
        return reading ? new String(text, UTF_8) : value;
    }

    public byte[] field(byte[] values) {
        return field(values, values.length);
    }

    /** Only the first so many are written. */
    byte[] field(byte[] values, int written) {
        int length = count(written);
        int from = take(length);
        if (reading) {
            return Arrays.copyOfRange(bytes, from, from + length);
        }
        System.arraycopy(values, 0, bytes, from, length);
        return values;
    }

    public double[] field(double[] values) {
        int length = count(values.length);
        int from = take(Math.multiplyExact(length, Double.BYTES));
        double[] result = reading ? new double[length] : values;
        for (int i = 0; i < length; i++) {
            if (reading) {
                result[i] = (double) DOUBLES.get(bytes, from + i * Double.BYTES);
            } else {
                DOUBLES.set(bytes, from + i * Double.BYTES, values[i]);
            }
        }
        return result;
    }

    public long[] field(long[] values) {
        int length = count(values.length);
        long[] result = reading ? new long[length] : values;
        Arrays.setAll(result, i -> field(result[i]));
        return result;
    }

    /** The first so many words, at eight bytes each. While reading, it returns a new array of just the stored ones. */
    public long[] words(long[] values, int written) {
        int length = count(written);
        int from = take(Math.multiplyExact(length, Long.BYTES));
        long[] result = reading ? new long[length] : values;
        LongBuffer stored = ByteBuffer.wrap(bytes, from, length * Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asLongBuffer();
        if (reading) {
            stored.get(result);
        } else {
            stored.put(values, 0, length);
        }
        return result;
    }

    public int[] field(int[] values) {
        int length = count(values.length);
        int[] result = reading ? new int[length] : values;
        Arrays.setAll(result, i -> field(result[i]));
        return result;
    }

    public <T> T field(T value, Codec<T> codec) {
        T result = codec.transfer().apply(this, reading ? codec.blank().get() : value);
        return reading ? result : value;
    }

    public <T> @Nullable T optional(@Nullable T value, Codec<T> codec) {
        return field(value != null) ? field(value == null ? codec.blank().get() : value, codec) : null;
    }

    /** The list is changed in place. */
    public <T> void list(List<T> items, Codec<T> codec) {
        int count = count(items.size());
        if (reading) {
            items.clear();
        }
        for (int i = 0; i < count; i++) {
            if (reading) {
                items.add(codec.transfer().apply(this, codec.blank().get()));
            } else {
                field(items.get(i), codec);
            }
        }
    }

    /** The map is changed in place. */
    public <T> void map(Map<String, T> entries, Codec<T> codec) {
        int count = count(entries.size());
        if (reading) {
            entries.clear();
            for (int i = 0; i < count; i++) {
                entries.put(field(""), field(codec.blank().get(), codec));
            }
        } else {
            entries.forEach((key, value) -> {
                field(key);
                field(value, codec);
            });
        }
    }

    /** The number of items that follow, each of which takes a byte at least. So a damaged count cannot claim the heap. */
    public int count(int count) {
        int stored = field(count);
        require(!reading || (stored >= 0 && stored <= end - at));
        return stored;
    }

    /** Moves past so many bytes, and returns where they start. */
    private int take(int length) {
        if (length > end - at) {
            grow(length);
        }
        at += length;
        return at - length;
    }

    private void grow(int length) {
        require(!reading);
        bytes = Arrays.copyOf(bytes, Math.max(bytes.length + bytes.length / 2, at + length + 400));
        end = bytes.length;
    }

    private static void require(boolean sound) {
        if (!sound) {
            throw new IllegalArgumentException("the stored state is damaged");
        }
    }
}
