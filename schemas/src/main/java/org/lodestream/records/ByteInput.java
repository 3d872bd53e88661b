package org.lodestream.records;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** Opens the files that a user hands in. The name "-" is standard input. */
@FunctionalInterface
public interface ByteInput {
    int BUFFER_BYTES = 1 << 16;

    ByteInput FILES = file -> {
        if (Files.isDirectory(file)) {
            throw new IOException("it is a folder");
        }
        if (!isStandardInput(file)) {
            // A channel's stream asks for its position, which a pipe does not have.
            return Files.exists(file) && !Files.isRegularFile(file)
                    ? new java.io.FileInputStream(file.toFile())
                    : Files.newInputStream(file);
        }
        return new FilterInputStream(System.in) {
            @Override
            public void close() {}
        };
    };

    /** The bytes as they are stored. */
    InputStream openStored(Path file) throws IOException;

    /** The content, unpacked if it is gzip. */
    default BufferedInputStream open(Path file) throws IOException {
        return unpacked(openStored(file));
    }

    static BufferedInputStream unpacked(InputStream stored) throws IOException {
        BufferedInputStream in = new BufferedInputStream(stored, BUFFER_BYTES);
        try {
            return startsWith(in, "\u001f\u008b")
                    ? new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES)
                    : in;
        } catch (IOException e) {
            in.close();
            throw new IOException(e instanceof java.io.EOFException ? "it is cut short" : e.getMessage(), e);
        }
    }

    static boolean isStandardInput(Path file) {
        return file.toString().equals("-");
    }

    /** Looks at the next bytes, each given as a character, without passing them. */
    static boolean startsWith(BufferedInputStream in, String bytes) throws IOException {
        in.mark(bytes.length());
        byte[] start = in.readNBytes(bytes.length());
        in.reset();
        return new String(start, StandardCharsets.ISO_8859_1).equals(bytes);
    }

    /** The whole of a file, as it is stored. The title says what it was meant to be. */
    static byte[] readAll(Path file, String title) {
        int maxBytes = (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4);
        try (InputStream in = FILES.openStored(file)) {
            byte[] bytes =
                    Files.isRegularFile(file) && Files.size(file) > maxBytes ? null : in.readNBytes(maxBytes + 1);
            if (bytes == null || bytes.length > maxBytes) {
                throw new IOException(Text.format(
                        "it has over %,d MB; check that it is the right file, or set JAVA_OPTS=-Xmx", maxBytes >> 20));
            }
            return bytes;
        } catch (IOException e) {
            throw InputException.cannot("read " + title, file, e);
        }
    }
}
