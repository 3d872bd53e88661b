package org.lodestream.ros;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.ByteInput;
import org.lodestream.records.Text;

/** Walks a recording from its start, through its chunks, and needs no index. A damaged chunk costs only its own messages. */
final class MessageReader implements Messages {
    static final long MAX_CHUNK_BYTES = 1L << 30;

    /** A chunk's messages wait for its checksum, but no more of them than this. */
    private static final int MAX_HELD_BYTES = 16 << 20;

    /** No file is this long, so a chunk that claims more is one whose sizes were never written. */
    private static final long UNFINISHED_BYTES = Long.MAX_VALUE / 2;

    private static final int MAX_NOTES = 5;

    private record Open(Container.Chunk chunk, long atByte, CheckedInputStream unpacked, Bytes records) {}

    private final InputStream source;
    private final Bytes file;
    private final Container container;
    private final Predicate<Container.Channel> wanted;
    private final List<Raw> held = new ArrayList<>();
    private final Deque<Raw> ready = new ArrayDeque<>();
    private final List<String> notes = new ArrayList<>();
    private @Nullable Open open;
    private long heldBytes;
    private long messages;
    private boolean ended;

    /** Takes over the stream, which must start as a bag or an MCAP file does. */
    MessageReader(BufferedInputStream in, Predicate<Container.Channel> wanted) throws IOException {
        boolean bag = ByteInput.startsWith(in, Bag.MAGIC);
        source = in;
        container = bag ? new Bag() : new Mcap();
        file = new Bytes(in, Bytes.TO_THE_END);
        file.take((bag ? Bag.MAGIC : Mcap.MAGIC).length());
        this.wanted = wanted;
    }

    @Override
    public @Nullable Raw next() throws IOException {
        while (ready.isEmpty() && !ended) {
            Container.Chunk chunk = step();
            if (chunk != null) {
                enter(chunk);
            }
        }
        return ready.poll();
    }

    @Override
    public Collection<Container.Channel> channels() {
        return container.channels();
    }

    @Override
    public List<String> notes() {
        return notes;
    }

    /** Reads one record, and returns it if it is a chunk. */
    private Container.@Nullable Chunk step() throws IOException {
        Open inside = open;
        try {
            if (inside != null && inside.records.remaining() == 0) {
                leave(inside);
                return null;
            }
            Container.Part part = container.read(inside == null ? file : inside.records);
            if (part instanceof Container.Message message) {
                take(message);
            } else if (inside == null && part instanceof Container.Chunk chunk) {
                return chunk;
            } else if (part != Container.Mark.OTHER && inside != null) {
                throw new IOException("it holds a record that belongs outside it");
            }
            ended = part == Container.Mark.END;
        } catch (IOException | RuntimeException e) {
            // Decompressors throw unchecked exceptions too, on bytes that make no sense.
            recover(inside == null ? null : inside.chunk, inside == null ? file.position() : inside.atByte, e);
        }
        return null;
    }

    private void take(Container.Message message) throws IOException {
        if (wanted.test(message.channel())) {
            byte[] data = message.data().take(message.data().remaining());
            held.add(Messages.packed(message.channel(), messages + 1, message.recordedNs(), data));
            heldBytes += data.length + 64;
        }
        message.data().skipRest();
        messages++;
        if (open == null || heldBytes > MAX_HELD_BYTES) {
            release();
        }
    }

    private void enter(Container.Chunk chunk) throws IOException {
        long atByte = file.position();
        if (chunk.plainBytes() < 0
                || (chunk.plainBytes() > MAX_CHUNK_BYTES && chunk.stored().remaining() < UNFINISHED_BYTES)) {
            throw new IOException(
                    "the chunk at byte " + atByte + " unpacks to over the limit of " + (MAX_CHUNK_BYTES >> 20) + " MB");
        }
        if (!Set.of("", "bz2", "lz4", "zstd").contains(chunk.compression())) {
            throw new IOException("the chunk at byte " + atByte + " is packed with " + Text.quote(chunk.compression())
                    + ", not bz2, lz4 or zstd");
        }
        try {
            InputStream stored = new BufferedInputStream(chunk.stored());
            CheckedInputStream unpacked = new CheckedInputStream(
                    switch (chunk.compression()) {
                        case "bz2" -> new BZip2CompressorInputStream(stored);
                        case "lz4" -> new FramedLZ4CompressorInputStream(stored, true);
                        case "zstd" -> new ZstdInputStreamNoFinalizer(stored);
                        default -> stored;
                    },
                    new CRC32());
            open = new Open(
                    chunk,
                    atByte,
                    unpacked,
                    new Bytes(new BufferedInputStream(unpacked), Math.min(chunk.plainBytes(), MAX_CHUNK_BYTES)));
        } catch (IOException | RuntimeException e) {
            recover(chunk, atByte, e);
        }
    }

    private void leave(Open inside) throws IOException {
        // Reading past the end makes the decompressor check its own checksum.
        if (inside.unpacked.read() >= 0
                || (inside.chunk.checksum() != 0
                        && inside.chunk.checksum()
                                != inside.unpacked.getChecksum().getValue())) {
            throw new IOException("its size or checksum is wrong");
        }
        closeChunk();
        release();
        inside.chunk.stored().skipRest();
        inside.chunk.record().skipRest();
    }

    private void recover(Container.@Nullable Chunk chunk, long atByte, Exception cause) throws IOException {
        closeChunk();
        boolean cutShort = chunk == null ? cause instanceof EOFException : !skipped(chunk);
        ended = cutShort || chunk == null;
        if (cutShort) {
            release();
            notes.add("the recording is cut short; the " + messages + " messages before the break are read");
        } else if (chunk == null && messages == 0) {
            throw new IOException("it is damaged near byte " + atByte + ": " + cause.getMessage(), cause);
        } else if (chunk == null) {
            notes.add("the recording is damaged near byte " + atByte + " (" + cause.getMessage()
                    + "); the rest is left out");
        } else if (notes.size() < MAX_NOTES) {
            notes.add("the chunk at byte " + atByte + " is damaged ("
                    + Objects.requireNonNullElse(cause.getMessage(), "it ends early") + "), and is left out"
                    + (notes.size() == MAX_NOTES - 1 ? ", as any later such chunks are" : ""));
        }
        held.clear();
        heldBytes = 0;
    }

    /** False if the file ends first. */
    private static boolean skipped(Container.Chunk chunk) throws IOException {
        try {
            chunk.stored().skipRest();
            chunk.record().skipRest();
            return chunk.stored().remaining() == 0;
        } catch (EOFException e) {
            return false;
        }
    }

    private void release() {
        ready.addAll(held);
        held.clear();
        heldBytes = 0;
    }

    @Override
    public void close() throws IOException {
        try (source) {
            closeChunk();
        }
    }

    private void closeChunk() throws IOException {
        Open inside = open;
        open = null;
        if (inside != null) {
            inside.unpacked.close();
        }
    }
}
