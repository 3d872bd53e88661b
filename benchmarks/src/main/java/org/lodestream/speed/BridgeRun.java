package org.lodestream.speed;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.embedded.EmbeddedBridge;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.Folders;
import org.lodestream.flat.FlatJson;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.TopicReader;
import org.lodestream.mqtt.Bridge;
import org.lodestream.mqtt.Broker;
import org.lodestream.site.Login;
import org.lodestream.site.Site;

/** Robots that speak MQTT, through Mosquitto and the bridge to Kafka. All share this machine's cores. */
final class BridgeRun {
    private static final int[] ROBOTS = {250, 1000};
    private static final int SECONDS = 30;
    private static final int SETTLE_S = 10;
    private static final int CONNECTIONS = 4;

    private final Site site;
    private final Cluster kafka;
    private final Broker broker;

    private BridgeRun(Site site, Cluster kafka, Broker broker) {
        this.site = site;
        this.kafka = kafka;
        this.broker = broker;
    }

    static void print(Path scratch) throws Exception {
        Path folder = Files.createTempDirectory(scratch, "bridge");
        MappedWarehouse floor = MappedWarehouse.small(scratch);
        int port;
        try (ServerSocket free = new ServerSocket(0)) {
            port = free.getLocalPort();
        }
        Path settings = Files.writeString(
                folder.resolve("mosquitto.conf"),
                "listener " + port + " 127.0.0.1\nallow_anonymous true\nmax_queued_messages 0\nset_tcp_nodelay true\n");
        Process mosquitto = new ProcessBuilder("mosquitto", "-c", settings.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();

        try (EmbeddedBroker embedded = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            BridgeRun run = new BridgeRun(
                    floor.site(),
                    embedded.cluster(),
                    Broker.of("mqtt://127.0.0.1:" + port, new Login(null, null, null, null, null)));
            KafkaJob.ensureTopics(run.site.topics(), run.kafka, note -> {});
            Bridge bridge = Bridge.toBroker(run.site, run.kafka, run.broker, System.err::println);
            try (EmbeddedBridge running = new EmbeddedBridge(bridge, url -> {})) {
                // Closing a bridge that did not start throws the cause.
                if (!running.ended().isDone()) {
                    run.printTable(floor);
                }
            }
        } finally {
            mosquitto.destroy();
        }
        Folders.delete(folder);
    }

    private void printTable(MappedWarehouse floor) throws Exception {
        Markdown.header("Robots", "Rows a message", "Messages a second", "Median delay", "99th percentile");
        // This warms the JIT compiler.
        delaysMs(Crowd.of("warm", floor, ROBOTS[0], SECONDS, false), 1);
        for (int[] load : new int[][] {{ROBOTS[0], 1}, {ROBOTS[1], 4}, {ROBOTS[1], 1}}) {
            double[] delaysMs = delaysMs(Crowd.of(load[0] + "x" + load[1], floor, load[0], SECONDS, false), load[1]);
            Markdown.row(
                    "%,d | %d | %,d | %,.0f ms | %,.0f ms",
                    load[0],
                    load[1],
                    load[0] * Crowd.ROWS_PER_S / load[1],
                    JobTables.quantile(delaysMs, 0.5),
                    JobTables.quantile(delaysMs, 0.99));
        }
    }

    /** From when each message was due to be published to when a reader of the readings topic has it, sorted. */
    private double[] delaysMs(Crowd crowd, int rowsPerMessage) throws Exception {
        int messagesEach = crowd.steps() / rowsPerMessage;
        long periodNs = 1_000_000_000L * rowsPerMessage / Crowd.ROWS_PER_S;
        byte[][][] payloads = new byte[crowd.drives().size()][messagesEach][];
        for (int drive = 0; drive < payloads.length; drive++) {
            for (int message = 0; message < messagesEach; message++) {
                payloads[drive][message] = crowd.rows(drive, message * rowsPerMessage, rowsPerMessage).stream()
                        .map(row -> new String(FlatJson.write(row), StandardCharsets.UTF_8))
                        .collect(Collectors.joining(",", "[", "]"))
                        .getBytes(StandardCharsets.UTF_8);
            }
        }
        List<Mqtt5AsyncClient> links = new ArrayList<>();
        for (int i = 0; i < CONNECTIONS; i++) {
            links.add(MqttClient.builder()
                    .useMqttVersion5()
                    .serverHost(broker.host())
                    .serverPort(broker.port())
                    .buildAsync());
            links.get(i).connect().get();
        }
        DoubleStream.Builder delaysMs = DoubleStream.builder();
        try (TopicReader reader = new TopicReader(kafka, site.topics().readings())) {
            reader.skipTo(Long.MAX_VALUE);
            long startNs = System.nanoTime() + 500_000_000;
            java.util.function.LongBinaryOperator dueNs =
                    (robot, message) -> startNs + message * periodNs + periodNs * robot / crowd.robots();
            CompletableFuture<Void> sent = CompletableFuture.runAsync(
                    () -> {
                        for (int message = 0; message < messagesEach; message++) {
                            for (int robot = 0; robot < crowd.robots(); robot++) {
                                while (System.nanoTime() < dueNs.applyAsLong(robot, message)) {
                                    LockSupport.parkNanos(1_000_000);
                                }
                                var unused = links.get(robot % CONNECTIONS)
                                        .publishWith()
                                        .topic("lodestream/" + crowd.ids().get(robot) + "/readings")
                                        .payload(payloads[robot % payloads.length][message])
                                        .qos(MqttQos.AT_LEAST_ONCE)
                                        .send();
                            }
                        }
                    },
                    task -> new Thread(task).start());
            int[] heard = new int[crowd.robots()];
            while (IntStream.of(heard).anyMatch(count -> count < messagesEach) && !sent.isCompletedExceptionally()) {
                reader.poll(raw -> {
                    int robot = Integer.parseInt(new String(Objects.requireNonNull(raw.key()), StandardCharsets.UTF_8)
                            .substring(crowd.prefix().length()));
                    long due = dueNs.applyAsLong(robot, heard[robot]++);
                    if (due - startNs > SETTLE_S * 1_000_000_000L) {
                        delaysMs.add((System.nanoTime() - due) / 1e6);
                    }
                });
            }
            sent.join();
        } finally {
            links.forEach(link -> link.disconnect().join());
        }
        return delaysMs.build().sorted().toArray();
    }
}
