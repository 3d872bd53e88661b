package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A standalone Flink cluster of separate JVMs on loopback, on the jars of the Flink distribution in FLINK_HOME. */
final class FlinkCluster implements AutoCloseable {
    private static final Path HOME = Path.of(Objects.requireNonNullElse(System.getenv("FLINK_HOME"), "FLINK_HOME"));

    private final String property;

    private final Path folder;
    private final List<Process> processes = new ArrayList<>();
    private final Deque<Process> taskManagers = new ArrayDeque<>();

    /** Every process gets the system property. */
    FlinkCluster(Path folder, String property) throws IOException {
        Tools.need(Files.isDirectory(HOME.resolve("lib")), "FLINK_HOME does not name a Flink distribution");
        this.property = property;
        Files.writeString(
                Files.createDirectories(folder).resolve("log4j.properties"),
                "rootLogger.level=WARN\nrootLogger.appenderRef.a.ref=A\nappender.a.name=A\nappender.a.type=CONSOLE\n");
        this.folder = Files.createDirectories(folder);
        Files.writeString(folder.resolve("config.yaml"), """
                jobmanager.rpc.address: 127.0.0.1
                jobmanager.bind-host: 127.0.0.1
                jobmanager.rpc.port: %d
                rest.address: 127.0.0.1
                rest.bind-address: 127.0.0.1
                rest.port: %d
                taskmanager.host: 127.0.0.1
                taskmanager.bind-host: 127.0.0.1
                taskmanager.numberOfTaskSlots: 2
                taskmanager.cpu.cores: 1
                taskmanager.memory.task.heap.size: 512m
                taskmanager.memory.task.off-heap.size: 0m
                taskmanager.memory.framework.heap.size: 128m
                taskmanager.memory.framework.off-heap.size: 128m
                taskmanager.memory.jvm-metaspace.size: 256m
                taskmanager.memory.managed.size: 128m
                taskmanager.memory.network.min: 64m
                taskmanager.memory.network.max: 64m
                taskmanager.memory.jvm-overhead.min: 200m
                taskmanager.memory.jvm-overhead.max: 200m
                heartbeat.interval: 1s
                execution.checkpointing.dir: file://%s/checkpoints
                execution.checkpointing.tolerable-failed-checkpoints: 100
                io.tmp.dirs: %s
                """.formatted(freePort(), freePort(), folder, folder));
        launch("org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint", "--configDir", folder);
        addTaskManager();
        addTaskManager();
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    void addTaskManager() throws IOException {
        taskManagers.add(launch("org.apache.flink.runtime.taskexecutor.TaskManagerRunner", "--configDir", folder));
    }

    void killTaskManager() {
        taskManagers.remove().destroyForcibly().onExit().join();
    }

    /** Runs Flink's own command line, and returns the first group of what it printed. */
    String flink(String pattern, Object... arguments) throws Exception {
        Path log = log();
        launch("org.apache.flink.client.cli.CliFrontend", arguments).waitFor();
        Matcher found = Pattern.compile(pattern).matcher(Files.readString(log));
        assertThat(found.find()).as(Files.readString(log)).isTrue();
        return found.group(1);
    }

    private Path log() {
        return folder.resolve(processes.size() + ".log");
    }

    /** The packages are opened as a Flink distribution opens them. */
    private Process launch(String main, Object... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(
                                Stream.of(
                                        RunProcess.JAVA,
                                        "--add-opens=java.base/java.util=ALL-UNNAMED",
                                        "--add-opens=java.base/java.lang=ALL-UNNAMED",
                                        "-Xmx768m",
                                        "-XX:TieredStopAtLevel=1",
                                        "-XX:+UseSerialGC",
                                        "-Dlog4j.configurationFile=" + folder.resolve("log4j.properties"),
                                        "-D" + property,
                                        "-cp",
                                        HOME.resolve("lib/*"),
                                        main),
                                Stream.of(arguments))
                        .map(Object::toString)
                        .toList())
                .redirectErrorStream(true)
                .redirectOutput(log().toFile());
        builder.environment().put("FLINK_CONF_DIR", folder.toString());
        processes.add(builder.start());
        return processes.get(processes.size() - 1);
    }

    @Override
    public void close() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }
}
