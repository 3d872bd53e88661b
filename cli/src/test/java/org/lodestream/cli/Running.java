package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A program that runs beside a test, with what it says kept in a file. */
final class Running implements AutoCloseable {
    private final Process process;
    private final Path said;

    Running(Path folder, ProcessBuilder builder) throws IOException {
        said = Files.createTempFile(folder, "said", ".txt");
        process =
                builder.redirectErrorStream(true).redirectOutput(said.toFile()).start();
    }

    Running(Path folder, Object... command) throws IOException {
        this(folder, new ProcessBuilder(Stream.of(command).map(Object::toString).toList()));
    }

    String said() throws IOException {
        return Files.readString(said);
    }

    /** The test's timeout ends a wait that is in vain. */
    Running await(String words) throws Exception {
        Bench.await(() -> {
            boolean alive = process.isAlive();
            boolean found = said().contains(words);
            assertThat(alive || found).as(said()).isTrue();
            return found;
        });
        return this;
    }

    /** Writes lines to its standard input. */
    void tell(List<String> lines) throws IOException {
        process.getOutputStream().write((String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
    }

    /** By SIGTERM. Returns the exit status. */
    int stop() throws InterruptedException {
        process.destroy();
        return process.waitFor();
    }

    int exitStatus() throws InterruptedException {
        return process.waitFor();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
