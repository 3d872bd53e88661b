package org.lodestream.embedded;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.jspecify.annotations.Nullable;

/** The folder of one complete checkpoint or savepoint. Flink keeps no checksum of it, so one is kept apart. */
record Snapshot(Path folder, long writtenMs) {
    static final String METADATA = "_metadata";

    static Snapshot of(Path folder) {
        File metadata = folder.resolve(METADATA).toFile();
        return new Snapshot(
                folder,
                metadata.exists() ? metadata.lastModified() : folder.toFile().lastModified());
    }

    /** A checkpoint's own name is only unique within its run. */
    String name() {
        String own = String.valueOf(folder.getFileName());
        return own.startsWith("chk-") ? requireNonNull(folder.getParent()).getFileName() + "-" + own : own;
    }

    String checksums() throws IOException {
        StringBuilder text = new StringBuilder();
        byte[] buffer = new byte[1 << 16];
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                CRC32C sum = new CRC32C();
                try (InputStream in = Files.newInputStream(file)) {
                    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                        sum.update(buffer, 0, count);
                    }
                }
                text.append(file.getFileName())
                        .append(' ')
                        .append(Long.toHexString(sum.getValue()))
                        .append('\n');
            }
        }
        return text.toString();
    }

    /** What is wrong with it, or null. A snapshot that has no checksums yet is judged by its metadata. */
    @Nullable
    String damage(Path checksums) {
        try (DataInputStream in =
                new DataInputStream(new BufferedInputStream(Files.newInputStream(folder.resolve(METADATA))))) {
            if (Files.exists(checksums) && !checksums().lines().toList().containsAll(Files.readAllLines(checksums))) {
                return "a file of it is missing, or has changed since it was written";
            }
            Checkpoints.loadCheckpointMetadata(in, Snapshot.class.getClassLoader(), "file://" + folder);
            return null;
        } catch (IOException | RuntimeException e) {
            return "its metadata cannot be read";
        }
    }
}
