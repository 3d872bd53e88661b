package org.lodestream.ulog;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The records of a ULog file: each is two bytes of size, a letter, and data. After damage it goes on from the next sync mark. */
final class UlogRecords {
    private static final int HEADER_BYTES = 16;
    private static final long SYNC = 0x2F731320250CBB12L;
    private static final int FLAG_BYTES = 40;
    private static final int MAX_NOTES = 5;

    record Entry(char type, ByteBuffer data) {}

    final List<String> notes = new ArrayList<>();
    private final InputStream in;
    /** After a crash PX4 appends data at these places, wherever the record before them broke off. */
    private final Deque<Long> appendedAt = new ArrayDeque<>();

    private long position;

    UlogRecords(InputStream in) throws IOException {
        this.in = in;
        take(HEADER_BYTES);
    }

    /** Null at the end. */
    @Nullable
    Entry next() throws IOException {
        long start = position;
        try {
            while (true) {
                long limit = appendedAt.isEmpty() ? Long.MAX_VALUE : appendedAt.element();
                start = position;
                ByteBuffer header = position + 3 > limit ? null : take(3);
                if (header == null || position + Short.toUnsignedInt(header.getShort(0)) > limit) {
                    in.skipNBytes(Math.max(0, appendedAt.remove() - position));
                    position = Math.max(position, limit);
                } else if (header.get(2) < 'A' || header.get(2) > 'Z') {
                    resync(start);
                } else {
                    return checked(new Entry((char) header.get(2), take(Short.toUnsignedInt(header.getShort(0)))));
                }
            }
        } catch (EOFException e) {
            if (position > start) {
                notes.add("the log is cut short; what lies before byte " + start + " is read");
            }
            return null;
        }
    }

    private Entry checked(Entry entry) throws IOException {
        if (entry.type == 'B' && entry.data.limit() >= FLAG_BYTES) {
            // Of the flags that a reader must know, only the first is defined: that data are appended.
            long required = entry.data.getLong(8);
            if ((required & ~1L) != 0) {
                throw new IOException("it needs a feature of ULog that this Lodestream does not know");
            }
            appendedAt.clear();
            IntStream.of(16, 24, 32)
                    .mapToLong(entry.data::getLong)
                    .filter(offset -> required == 1 && offset > position)
                    .forEach(appendedAt::add);
        }
        return entry;
    }

    private void resync(long damagedAt) throws IOException {
        if (notes.size() < MAX_NOTES) {
            notes.add(
                    "the log is damaged near byte " + damagedAt + ", and is left out from there to the next sync mark");
        }
        for (long recent = 0; recent != SYNC; ) {
            recent = (recent << 8) | Byte.toUnsignedLong(take(1).get());
        }
    }

    private ByteBuffer take(int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        position += bytes.length;
        if (bytes.length < count) {
            throw new EOFException("it is cut short");
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
