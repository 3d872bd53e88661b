package org.lodestream.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The checkpoints and savepoints of one job, in one folder. */
record Snapshots(Path folder) {
    /** The newest complete snapshot, if any. Older ones are deleted, since each is whole in itself. */
    @Nullable
    Path keepNewest() throws IOException {
        Files.createDirectories(folder);
        Path newest;
        try (Stream<Path> files = Files.walk(folder, 3)) {
            newest = files.filter(file -> file.endsWith("_metadata"))
                    .max(Comparator.comparingLong(file -> file.toFile().lastModified()))
                    .map(Path::getParent)
                    .orElse(null);
        }
        try (Stream<Path> runs = Files.list(folder)) {
            for (Path run : runs.toList()) {
                if (newest == null || !newest.startsWith(run)) {
                    Folders.delete(run);
                }
            }
        }
        return newest;
    }
}
