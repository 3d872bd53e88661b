package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The outside programs that tests use. */
final class Tools {
    private Tools() {}

    /** Skips the test if the thing is missing, unless skips are forbidden. */
    static void need(boolean present, String what) {
        Assumptions.assumeTrue(present || Boolean.getBoolean("lodestream.noSkips"), "skipped: " + what);
    }

    static void need(String program) {
        need(
                Stream.of(System.getenv("PATH").split(java.io.File.pathSeparator))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program))),
                program + " is not installed");
    }

    static void needPaho() {
        need(Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/paho")), "python3-paho-mqtt is not installed");
    }

    /** Runs a program, which must succeed, and returns what it printed. */
    static String run(Object... command) throws Exception {
        if (!command[0].toString().contains("/")) {
            need(command[0].toString());
        }
        Process process = new ProcessBuilder(
                        Stream.of(command).map(Object::toString).toList())
                .redirectErrorStream(true)
                .start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(said).isZero();
        return said;
    }

    /** Runs one of the tests' scripts, with the npm packages that NODE_PATH leads to. */
    static String node(String script, Object... arguments) throws Exception {
        need(System.getenv("NODE_PATH") != null, "NODE_PATH does not lead to the npm packages that .ci/run installs");
        return run(Stream.concat(
                        Stream.of("node", "--no-warnings", "src/test/resources/node/" + script), Stream.of(arguments))
                .toArray());
    }
}
