package org.lodestream.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.lodestream.records.Text;

/** The room on the data folder's disk. When it runs out, Kafka and Flink tell only the log, which lies on the same disk. */
final class DiskSpace {
    private static final long LOW_BYTES = 500_000_000;
    /** A snapshot that did not fit is deleted again, so a full disk may have some room by the time that it is asked. */
    private static final long FULL_BYTES = 20_000_000;

    private final Path folder;
    private long warnBelowBytes = LOW_BYTES;

    DiskSpace(Path folder) {
        this.folder = folder;
    }

    /** Once, and again each time that the room has halved. */
    void warnIfLow(Consumer<String> notes) {
        long freeBytes = folder.toFile().getUsableSpace();
        if (freeBytes < warnBelowBytes) {
            notes.accept(Text.format(
                    "Warning: the disk of %s has only %,d MB left, and the job stops when it is full",
                    folder, freeBytes / 1_000_000));
            warnBelowBytes = freeBytes / 2;
        } else if (freeBytes > 2 * LOW_BYTES) {
            warnBelowBytes = LOW_BYTES;
        }
    }

    /** The cause and its cure, if the disk is full. */
    Optional<String> asCause() {
        return folder.toFile().getTotalSpace() > 0 && folder.toFile().getUsableSpace() < FULL_BYTES
                ? Optional.of("the disk of " + folder
                        + " is full; make room, and the same command resumes from the last checkpoint")
                : Optional.empty();
    }
}
