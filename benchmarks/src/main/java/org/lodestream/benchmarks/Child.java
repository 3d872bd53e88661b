package org.lodestream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.lodestream.cli.Main;

/** Runs a command of Lodestream in a process of its own, so that its heap can be capped. */
final class Child {
    private Child() {}

    /** Throws unless the command succeeds. */
    static double seconds(String heap, Object... arguments) throws IOException, InterruptedException {
        long fromNs = System.nanoTime();
        Process process = new ProcessBuilder(Stream.concat(
                                Stream.of(
                                        Path.of(System.getProperty("java.home"), "bin", "java"),
                                        "-Xmx" + heap,
                                        "-cp",
                                        System.getProperty("java.class.path"),
                                        Main.class.getName()),
                                Stream.of(arguments))
                        .map(Object::toString)
                        .toList())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        String said = new String(process.getErrorStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(said);
        }
        return (System.nanoTime() - fromNs) / 1e9;
    }
}
