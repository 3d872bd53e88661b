package org.lodestream.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.InputException;
import org.lodestream.records.TextInput;

/**
 * Walks the bytes of one record. Avro's own readers allocate whatever length a record claims, so that a few mangled
 * bytes could exhaust the job's memory. Every fault is an {@link InputException}.
 */
final class AvroInput {
    static final VarHandle DOUBLES = MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);

    private final byte[] bytes;
    private int at;

    private final FormatVersion version;

    AvroInput(byte[] bytes, WireSchema schema) {
        this.bytes = bytes;
        version = schema.versionOf(bytes);
        at = schema.header(version).length;
    }

    /** For a record of some other schema, whose data start at the given byte. */
    AvroInput(byte[] bytes, int from) {
        this.bytes = bytes;
        at = from;
        version = FormatVersion.CURRENT;
    }

    float readFloat() {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getFloat(pass(Float.BYTES));
    }

    FormatVersion version() {
        return version;
    }

    long readLong() {
        long zigzag = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = bytes[pass(1)];
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
        throw damaged();
    }

    double readDouble() {
        return (double) DOUBLES.get(bytes, pass(Double.BYTES));
    }

    /** The branch of a union with null. */
    boolean present() {
        byte branch = bytes[pass(1)];
        if ((branch & ~2) != 0) {
            throw damaged();
        }
        return branch != 0;
    }

    /** How many items the next block of an array holds. */
    long readBlockCount() {
        long count = readLong();
        if (count < 0) {
            // The block's size in bytes follows.
            readLong();
        }
        return count == Long.MIN_VALUE ? Long.MAX_VALUE : Math.abs(count);
    }

    String readString() {
        long length = readLong();
        int from = pass(length);
        String text = new String(bytes, from, (int) length, UTF_8);
        if (text.indexOf(TextInput.UNKNOWN) >= 0
                && !Arrays.equals(text.getBytes(UTF_8), Arrays.copyOfRange(bytes, from, at))) {
            throw damaged();
        }
        return text;
    }

    int remaining() {
        return bytes.length - at;
    }

    void requireEnd() {
        if (at < bytes.length) {
            throw new InputException("bytes follow the end of the Avro record");
        }
    }

    /** Returns where the bytes that it passes begin. */
    int pass(long count) {
        if (count < 0 || count > bytes.length - at) {
            throw damaged();
        }
        at += (int) count;
        return at - (int) count;
    }

    static InputException damaged() {
        return new InputException("the Avro record is cut short or damaged");
    }
}
