package org.lodestream.embedded;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.flink.util.FileUtils;

/** Operations on whole folders. */
public final class Folders {
    private Folders() {}

    /** Deletes a folder with all that it holds, without following links. */
    public static void delete(Path folder) throws IOException {
        FileUtils.deleteFileOrDirectory(folder.toFile());
    }
}
