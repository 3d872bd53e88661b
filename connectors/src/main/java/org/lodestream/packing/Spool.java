package org.lodestream.packing;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;
import org.lodestream.records.ByteInput;

/** Temporary copies of input that must be read twice, or be a file of its own. */
public final class Spool {
    private static final long STEP_BYTES = 64L << 20;
    private static final long KEEP_FREE_BYTES = 512L << 20;

    private Spool() {}

    /** The copy goes when the program ends, if not before. */
    public static Path of(InputStream in) throws IOException {
        Path copy = Files.createTempFile("lodestream", ".input");
        copy.toFile().deleteOnExit();
        try (OutputStream out = Files.newOutputStream(copy)) {
            while (IOUtils.copyLarge(in, out, 0, STEP_BYTES) == STEP_BYTES) {
                if (Files.getFileStore(copy).getUsableSpace() < KEEP_FREE_BYTES) {
                    throw new IOException("a temporary copy of it would fill the disk of " + copy.getParent());
                }
            }
        } catch (IOException e) {
            Files.delete(copy);
            throw e;
        }
        return copy;
    }

    /** Whether the file can be read only once. */
    public static boolean isPipe(Path file) {
        return ByteInput.isStandardInput(file)
                || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
    }
}
