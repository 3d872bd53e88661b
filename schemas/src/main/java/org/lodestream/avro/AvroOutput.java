package org.lodestream.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.apache.avro.io.BinaryData;

/** Writes the bytes of one record, with none of the set-up that Avro's own encoders need for each. */
final class AvroOutput {
    private byte[] bytes;
    private int at;

    AvroOutput(byte[] header, int expectedBytes) {
        at = header.length;
        bytes = Arrays.copyOf(header, at + expectedBytes);
    }

    /** Begins another record, whose header must fit the array. */
    AvroOutput restart(byte[] header) {
        System.arraycopy(header, 0, bytes, 0, header.length);
        at = header.length;
        return this;
    }

    void writeLong(long value) {
        reserve(10);
        at += BinaryData.encodeLong(value, bytes, at);
    }

    void writeDouble(double value) {
        reserve(Double.BYTES);
        AvroInput.DOUBLES.set(bytes, at, value);
        at += Double.BYTES;
    }

    /** Writes the branch of a union with null, and returns whether a value must follow. */
    boolean present(boolean present) {
        reserve(1);
        bytes[at++] = (byte) (present ? 2 : 0);
        return present;
    }

    void writeString(String text) {
        int from = at;
        writeLong(text.length());
        reserve(text.length());
        byte[] target = bytes;
        int start = at;
        int allBits = 0;
        for (int i = 0; i < text.length(); i++) {
            allBits |= text.charAt(i);
            target[start + i] = (byte) text.charAt(i);
        }
        if (allBits < 0x80) {
            at += text.length();
            return;
        }
        at = from;
        byte[] utf8 = text.getBytes(UTF_8);
        writeLong(utf8.length);
        reserve(utf8.length);
        System.arraycopy(utf8, 0, bytes, at, utf8.length);
        at += utf8.length;
    }

    byte[] toBytes() {
        return Arrays.copyOf(bytes, at);
    }

    private void reserve(int count) {
        if (at + count > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (at + count));
        }
    }
}
