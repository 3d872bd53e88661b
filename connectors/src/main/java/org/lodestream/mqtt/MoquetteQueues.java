package org.lodestream.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Reads the messages that Moquette 0.17, the broker of an earlier release, had queued in a data folder. A queue is a run of bytes
 * through segments of the files N.page. The index lists those segments newest first, with the next byte to read and the last one written.
 */
final class MoquetteQueues {
    static final String INDEX = "checkpoint.properties";

    private static final int SEGMENT_BYTES = 4 << 20;
    private static final int PUBLISHED = 1;
    private static final Pattern SEGMENT = Pattern.compile("\\((\\d{1,9}), *(\\d{1,9})\\)");

    interface Listener {
        void queued(String clientId, Message message) throws InterruptedException;
    }

    private MoquetteQueues() {}

    static void read(Path folder, Listener listener) throws IOException, InterruptedException {
        Properties index = new Properties();
        try (InputStream in = Files.newInputStream(folder.resolve(INDEX))) {
            index.load(in);
            for (int i = 0; index.containsKey("queues." + i + ".name"); i++) {
                readQueue(folder, index, "queues." + i + ".", listener);
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException | BufferUnderflowException e) {
            throw new IOException("the queue is damaged", e);
        }
    }

    private static void readQueue(Path folder, Properties index, String prefix, Listener listener)
            throws IOException, InterruptedException {
        List<MatchResult> segments = SEGMENT.matcher(index.getProperty(prefix + "segments", ""))
                .results()
                .toList();
        ByteBuffer unread = ByteBuffer.allocate(0);
        for (int i = segments.size() - 1; i >= 0; i--) {
            int from = i == segments.size() - 1 ? Math.max(0, offset(index, prefix + "tail_offset")) : 0;
            int to = i == 0 ? offset(index, prefix + "head_offset") + 1 : SEGMENT_BYTES;
            byte[] part = new byte[Math.max(0, to - from)];
            try (RandomAccessFile page = new RandomAccessFile(
                    folder.resolve(segments.get(i).group(1) + ".page").toFile(), "r")) {
                page.seek(Long.parseLong(segments.get(i).group(2)) + from);
                page.readFully(part);
            }
            unread = ByteBuffer.allocate(unread.remaining() + part.length)
                    .put(unread)
                    .put(part)
                    .flip();
            while (unread.remaining() >= Integer.BYTES
                    && unread.getInt(unread.position()) <= unread.remaining() - Integer.BYTES) {
                ByteBuffer entry = ByteBuffer.wrap(field(unread));
                if (entry.get() == PUBLISHED) {
                    int qos = entry.get();
                    listener.queued(
                            index.getProperty(prefix + "name"),
                            new Message(new String(field(entry), UTF_8), field(entry), qos, false));
                }
            }
        }
        if (unread.hasRemaining()) {
            throw new IOException("the queue ends inside a message");
        }
    }

    /** Within a segment, or -1 for a queue that has never been read or written. */
    private static int offset(Properties index, String key) {
        return Objects.checkIndex(Integer.parseInt(index.getProperty(key, "")) + 1, SEGMENT_BYTES + 1) - 1;
    }

    /** Bytes that follow their count. */
    private static byte[] field(ByteBuffer in) {
        byte[] bytes = new byte[Objects.checkIndex(in.getInt(), in.remaining() + 1)];
        in.get(bytes);
        return bytes;
    }
}
