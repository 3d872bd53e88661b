package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lodestream.avro.WireSchema;
import org.lodestream.kafka.Cluster;
import org.lodestream.records.Cells;

/** "lodestream run" in a process of its own, with an embedded broker on a free port. */
final class RunProcess implements AutoCloseable {
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private static final Pattern READY = Pattern.compile("Ready on (\\S+):");
    private final Process process;
    private final Path said;
    private final Cluster kafka;

    RunProcess(Path folder, String... options) throws Exception {
        this(
                folder,
                Map.of(),
                Stream.concat(Stream.of("--site", SmallSite.SITE.toString(), "--port", "0"), Stream.of(options))
                        .toList());
    }

    RunProcess(Path folder, Map<String, String> environment, List<String> options) throws Exception {
        said = Files.createTempFile(folder, "run", ".txt");
        ProcessBuilder builder = Ran.process(
                "2g",
                Stream.concat(Stream.of("run", "--data-dir", folder.resolve("data")), options.stream())
                        .toArray());
        builder.environment().putAll(environment);
        process =
                builder.redirectErrorStream(true).redirectOutput(said.toFile()).start();
        try {
            Matcher ready = READY.matcher("");
            while (!ready.reset(said()).find()) {
                assertThat(process.isAlive()).as(said()).isTrue();
                Thread.sleep(100);
            }
            kafka = new Cluster(ready.group(1));
        } catch (InterruptedException e) {
            process.destroyForcibly();
            throw e;
        }
    }

    Cluster kafka() {
        return kafka;
    }

    String said() throws IOException {
        return Files.readString(said);
    }

    /** Waits until the topic holds at least so many poses. */
    List<Cells> poses(int count) throws InterruptedException {
        while (true) {
            List<Cells> poses = SmallSite.topic(kafka, "lodestream.poses", WireSchema.POSE);
            if (poses.size() >= count) {
                return poses;
            }
            Thread.sleep(200);
        }
    }
    /** Sends SIGTERM, which is handled as Ctrl-C is, and returns the exit status. */
    int stop() throws InterruptedException {
        process.destroy();
        return process.waitFor();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
