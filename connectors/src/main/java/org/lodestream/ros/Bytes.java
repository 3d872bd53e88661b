package org.lodestream.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A stretch of a stream, read as little-endian fields. No stated length is believed until its bytes have come. */
final class Bytes extends InputStream {
    static final long TO_THE_END = Long.MAX_VALUE;

    /** Of a record that is read. One that is passed over, such as a picture, may have any size. */
    static final int MAX_RECORD_BYTES = 4 << 20;

    private final InputStream in;
    private final long length;
    private byte @Nullable [] scratch;
    private long position;

    Bytes(InputStream in, long length) throws IOException {
        if (length < 0) {
            throw new IOException("a length is negative");
        }
        this.in = in;
        this.length = length;
    }

    long remaining() {
        return length - position;
    }

    long position() {
        return position;
    }

    /** The next bytes as a stretch of their own. */
    Bytes part(long count) throws IOException {
        if (count > remaining()) {
            throw new IOException("a field is longer than its record");
        }
        return new Bytes(this, count);
    }

    long unsigned(int size) throws IOException {
        return ByteBuffer.wrap(Arrays.copyOf(take(size), 8))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getLong();
    }

    /** Text after its length. */
    String text() throws IOException {
        return new String(take(unsigned(4)), UTF_8);
    }

    byte[] take(long count) throws IOException {
        if (count > MAX_RECORD_BYTES) {
            throw new IOException("a record is over the limit of " + (MAX_RECORD_BYTES >> 20) + " MB");
        }
        byte[] bytes = part(count).readNBytes((int) count);
        if (bytes.length < count) {
            throw new EOFException();
        }
        return bytes;
    }

    void skipRest() throws IOException {
        while (remaining() > 0) {
            scratch = scratch == null ? new byte[(int) Math.min(remaining(), 1 << 14)] : scratch;
            if (read(scratch, 0, scratch.length) < 0) {
                return;
            }
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int count) throws IOException {
        if (count == 0 || remaining() == 0) {
            return count == 0 ? 0 : -1;
        }
        int got = in.read(into, offset, (int) Math.min(count, remaining()));
        if (got < 0 && length != TO_THE_END) {
            throw new EOFException();
        }
        position += Math.max(0, got);
        return got;
    }
}
