package org.lodestream.packing;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.lodestream.records.ByteInput;

/** Unpacks what is compressed whole, as told from its first bytes. */
public final class Packing {
    private static final String ZSTD = "(\u00b5/\u00fd";
    private static final String LZ4 = "\u0004\"M\u0018";
    private static final String BZIP2_BLOCK = "1AY&SY";

    private Packing() {}

    /** The content of a file that is plain, or packed with gzip, zstd, bzip2 or lz4. */
    public static BufferedInputStream open(ByteInput bytes, Path file) throws IOException {
        BufferedInputStream in = bytes.open(file);
        try {
            in.mark(10);
            String start = new String(in.readNBytes(10), StandardCharsets.ISO_8859_1);
            in.reset();
            InputStream unpacked = start.startsWith(ZSTD)
                    ? new ZstdInputStreamNoFinalizer(in)
                    : start.startsWith(LZ4)
                            ? new FramedLZ4CompressorInputStream(in, true)
                            : start.startsWith("BZh") && start.endsWith(BZIP2_BLOCK)
                                    ? new BZip2CompressorInputStream(in, true)
                                    : null;
            return unpacked == null ? in : new BufferedInputStream(new Unpacked(unpacked, in), ByteInput.BUFFER_BYTES);
        } catch (IOException | RuntimeException e) {
            in.close();
            throw new IOException(e instanceof EOFException ? "it is cut short" : e.getMessage(), e);
        }
    }

    /** Throws {@link IllegalArgumentException} if the bytes are damaged, or unpack to more than the limit. */
    public static byte[] unpackIfZstd(byte[] data, int maxBytes) {
        if (!new String(data, 0, Math.min(4, data.length), StandardCharsets.ISO_8859_1).equals(ZSTD)) {
            return data;
        }
        try (InputStream in = new ZstdInputStreamNoFinalizer(new ByteArrayInputStream(data))) {
            byte[] plain = in.readNBytes(maxBytes);
            if (in.read() >= 0) {
                throw new IllegalArgumentException("it unpacks to over the limit");
            }
            return plain;
        } catch (IOException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Each decompressor has its own way to fail. This makes an early end an {@link EOFException}, and the rest checked. */
    private static final class Unpacked extends FilterInputStream {
        private final InputStream stored;

        Unpacked(InputStream unpacked, InputStream stored) {
            super(unpacked);
            this.stored = stored;
        }

        @Override
        public int available() {
            return 0;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            try {
                return in.read(into, offset, length);
            } catch (IOException | RuntimeException e) {
                throw stored.read() < 0
                        ? new EOFException("it is cut short")
                        : new IOException("its packing is damaged: " + e.getMessage(), e);
            }
        }
    }
}
