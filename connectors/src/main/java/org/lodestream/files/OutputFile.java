package org.lodestream.files;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.UUID;
import org.lodestream.records.InputException;

/** A file that appears whole or not at all: it is written beside its place, and moved there by {@link #commit}. */
public final class OutputFile implements AutoCloseable {
    private final Path target;
    private final Path partial;
    private final OutputStream stream;

    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Refuses to stand in for any of the inputs. */
    public OutputFile(Path file, List<Path> inputs) {
        try {
            boolean exists = Files.exists(file);
            for (Path input : inputs) {
                if (exists && Files.exists(input) && Files.isSameFile(file, input)) {
                    throw new InputException(file + " is also an input; choose another name for the output");
                }
            }
            if (Files.isDirectory(file)) {
                throw new InputException(file + " is a folder; name a file for the output");
            }
            // A device or a pipe cannot be replaced, only written to.
            boolean direct = exists && !Files.isRegularFile(file);
            target = exists && !direct ? file.toRealPath() : file;
            partial = direct
                    ? target
                    : target.resolveSibling("." + target.getFileName() + "." + UUID.randomUUID() + ".partial");
            stream = new BufferedOutputStream(Files.newOutputStream(partial));
        } catch (IOException e) {
            throw InputException.cannot("write", file, e);
        }
        if (!partial.equals(target)) {
            partial.toFile().deleteOnExit();
        }
    }

    public static void write(Path file, List<Path> inputs, Content content) throws IOException {
        try (OutputFile out = new OutputFile(file, inputs)) {
            content.writeTo(out.stream);
            out.commit();
        }
    }

    public OutputStream stream() {
        return stream;
    }

    public void commit() throws IOException {
        stream.close();
        if (!partial.equals(target)) {
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        stream.close();
        if (!partial.equals(target)) {
            Files.deleteIfExists(partial);
        }
    }
}
