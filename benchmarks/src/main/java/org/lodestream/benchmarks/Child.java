package org.lodestream.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lodestream.cli.Main;

/** A command of Lodestream in a process of its own, with a capped heap. */
public final class Child implements AutoCloseable {
    private final Process process;
    private final Path said;

    public Child(Path scratch, List<String> javaOptions, Object... arguments) throws IOException {
        said = Files.createTempFile(scratch, "said", ".txt");
        ProcessBuilder builder = new ProcessBuilder(Stream.of(
                        List.of(Path.of(System.getProperty("java.home"), "bin", "java")),
                        javaOptions,
                        List.of(
                                "-Djava.io.tmpdir=" + scratch.toAbsolutePath(),
                                "-cp",
                                System.getProperty("java.class.path"),
                                Main.class.getName()),
                        List.of(arguments))
                .flatMap(List::stream)
                .map(Object::toString)
                .toList());
        // Poses on standard output would only fill the disk.
        boolean discard = List.of(arguments).contains("-");
        process = builder.redirectError(ProcessBuilder.Redirect.appendTo(said.toFile()))
                .redirectOutput(
                        discard ? ProcessBuilder.Redirect.DISCARD : ProcessBuilder.Redirect.appendTo(said.toFile()))
                .start();
    }

    /** Throws unless the command succeeds. */
    public static double seconds(Path scratch, String heap, Object... arguments)
            throws IOException, InterruptedException {
        long fromNs = System.nanoTime();
        try (Child child = new Child(scratch, List.of("-Xmx" + heap), arguments)) {
            if (child.process.waitFor() != 0) {
                throw new IOException(Files.readString(child.said));
            }
        }
        return (System.nanoTime() - fromNs) / 1e9;
    }

    /** Waits for the command to print the address of its map. */
    public String awaitUrl() throws IOException, InterruptedException {
        Matcher url = Pattern.compile("The map is at (\\S+) ").matcher("");
        while (!url.reset(Files.readString(said)).find()) {
            if (process.waitFor(100, TimeUnit.MILLISECONDS)) {
                throw new IOException(Files.readString(said));
            }
        }
        return url.group(1);
    }

    /** As Ctrl-C does. Returns the exit status. */
    int stop() throws InterruptedException {
        process.destroy();
        return process.waitFor();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
