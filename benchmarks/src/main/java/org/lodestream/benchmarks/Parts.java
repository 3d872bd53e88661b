package org.lodestream.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lodestream.embedded.Folders;

/** Runs the parts of a benchmark that the command line names, or else all of them. */
public final class Parts {
    /** Prints its tables. */
    public interface Part {
        void print(Path recordings, Path scratch) throws Exception;
    }

    private Parts() {}

    public static void run(String command, Map<String, Part> parts, String[] arguments) throws Exception {
        List<String> chosen = Stream.of(arguments).skip(1).toList();
        if (arguments.length == 0 || !parts.keySet().containsAll(chosen) || !Files.isDirectory(Path.of(arguments[0]))) {
            System.err.println("usage: benchmarks/run " + command + " RECORDINGS [PART...]\nRECORDINGS is a folder with"
                    + " a subfolder for each set. The parts are " + String.join(", ", parts.keySet()) + ".");
            System.exit(2);
        }
        Path scratch = Files.createTempDirectory("lodestream-benchmarks");
        try {
            for (Map.Entry<String, Part> part : parts.entrySet()) {
                if (chosen.isEmpty() || chosen.contains(part.getKey())) {
                    System.out.println("\n## " + part.getKey());
                    part.getValue().print(Path.of(arguments[0]).toAbsolutePath(), scratch);
                }
            }
        } finally {
            Folders.delete(scratch);
        }
    }
}
