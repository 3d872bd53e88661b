package org.lodestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Text;

/** A record that its reader could not convert, and why. It travels in the place of the value, so that the decoder can reject it. */
@SuppressWarnings("ArrayRecordComponent")
record Unreadable(String cause, byte[] value) {
    /** No format that is read starts with these. */
    private static final byte[] MARK = {0, -1, 'L', 'S'};

    private static final int MAX_CAUSE_BYTES = 4000;

    byte[] toBytes() {
        byte[] text = cause.getBytes(UTF_8);
        return ByteBuffer.allocate(MARK.length + Integer.BYTES + text.length + value.length)
                .put(MARK)
                .putInt(text.length)
                .put(text)
                .put(value)
                .array();
    }

    /** Null for any other value. */
    static @Nullable Unreadable in(byte @Nullable [] bytes) {
        int from = MARK.length + Integer.BYTES;
        if (bytes == null || bytes.length < from || !Arrays.equals(bytes, 0, MARK.length, MARK, 0, MARK.length)) {
            return null;
        }
        int length = ByteBuffer.wrap(bytes).getInt(MARK.length);
        return length < 0 || length > Math.min(bytes.length - from, MAX_CAUSE_BYTES)
                ? null
                : new Unreadable(
                        Text.printable(new String(bytes, from, length, UTF_8)),
                        Arrays.copyOfRange(bytes, from + length, bytes.length));
    }
}
