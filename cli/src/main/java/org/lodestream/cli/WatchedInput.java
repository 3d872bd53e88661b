package org.lodestream.cli;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lodestream.packing.Spool;
import org.lodestream.records.ByteInput;
import org.lodestream.records.InputException;

/** Opens a command's inputs, and shows how much of them has been read. */
final class WatchedInput implements ByteInput {
    private final Progress progress;
    private final Map<Path, Path> copies = new HashMap<>();
    private double totalBytes;
    private long readBytes;
    private int open;

    WatchedInput(Progress progress) {
        this.progress = progress;
    }

    /** A pipe can be read only once, so it is copied for a command that reads twice. */
    void keep(List<Path> files) {
        for (Path file : files) {
            if (Spool.isPipe(file) && !copies.containsKey(file)) {
                try (InputStream in = openStored(file)) {
                    copies.put(file, Spool.of(in));
                } catch (IOException e) {
                    throw InputException.cannot("read", file, e);
                }
            }
        }
    }

    @Override
    public InputStream openStored(Path file) throws IOException {
        Path source = copies.getOrDefault(file, file);
        InputStream stored = ByteInput.FILES.openStored(source);
        if (open++ == 0) {
            totalBytes = 0;
            readBytes = 0;
        }
        totalBytes += Files.isRegularFile(source) ? (double) Files.size(source) : Double.NaN;
        return new FilterInputStream(stored) {
            private boolean closed;

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = in.read(into, offset, length);
                readBytes += Math.max(0, count);
                progress.show("Reading, " + (readBytes >> 20) + " MB", readBytes / totalBytes);
                return count;
            }

            @Override
            public void close() throws IOException {
                open -= closed ? 0 : 1;
                closed = true;
                progress.clear();
                in.close();
            }
        };
    }
}
