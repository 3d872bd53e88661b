package org.lodestream.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.Transactions;
import org.lodestream.records.InputException;

/** A one-node Kafka cluster that keeps its topics in a folder. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    private final KafkaRaftServer server;
    private final Cluster cluster;

    private EmbeddedBroker(KafkaRaftServer server, Cluster cluster) {
        this.server = server;
        this.cluster = cluster;
    }

    /** Port 0 takes any free port. */
    public static EmbeddedBroker start(Path folder, int port) throws Exception {
        return start(folder, port, Map.of());
    }

    /** The given broker properties override ours. The clients' listener is called CLIENTS. */
    public static EmbeddedBroker start(Path folder, int port, Map<String, String> overrides) throws Exception {
        String address;
        String controller;
        try (ServerSocket wanted = bind(port);
                ServerSocket spare = bind(0)) {
            address = HOST + ":" + wanted.getLocalPort();
            controller = HOST + ":" + spare.getLocalPort();
        }
        String logs = Files.createDirectories(folder).toAbsolutePath().toString();
        if (logs.contains(",")) {
            throw new InputException(
                    "Kafka cannot keep its data in " + logs + ", whose name has a comma; choose another --data-dir");
        }
        if (!Files.exists(folder.resolve("meta.properties"))) {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(1)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setReleaseVersion(MetadataVersion.latestProduction())
                    .setControllerListenerName("CONTROLLER")
                    .setMetadataLogDirectory(logs)
                    .addDirectory(logs)
                    .run();
        }
        Properties settings = settings(logs, address, controller);
        overrides.forEach(settings::setProperty);
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        server.startup();
        return new EmbeddedBroker(server, new Cluster(address));
    }

    private static ServerSocket bind(int port) {
        try {
            return new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0]);
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    "cannot listen on " + HOST + ":" + port + " (" + e.getMessage()
                            + "); choose another --port, or name a running broker with --bootstrap",
                    e);
        }
    }

    private static Properties settings(String logs, String address, String controller) {
        Properties settings = new Properties();
        settings.setProperty("node.id", "1");
        settings.setProperty("process.roles", "broker,controller");
        settings.setProperty("log.dirs", logs);
        settings.setProperty("listeners", "CLIENTS://" + address + ",CONTROLLER://" + controller);
        settings.setProperty("advertised.listeners", "CLIENTS://" + address);
        settings.setProperty("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.setProperty("inter.broker.listener.name", "CLIENTS");
        settings.setProperty("controller.listener.names", "CONTROLLER");
        settings.setProperty("controller.quorum.voters", "1@" + controller);
        // A mistyped topic name should fail at the client, and not swallow its readings.
        settings.setProperty("auto.create.topics.enable", "false");
        // A job that is down for days must still find its last transactions.
        settings.setProperty("transaction.max.timeout.ms", Long.toString(Transactions.WANTED_TIMEOUT.toMillis()));
        settings.setProperty("transactional.id.expiration.ms", Integer.toString(Integer.MAX_VALUE));
        settings.setProperty("group.initial.rebalance.delay.ms", "0");
        settings.setProperty("log.cleaner.dedupe.buffer.size", "4194304");
        for (String internal : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            settings.setProperty(internal + ".replication.factor", "1");
            settings.setProperty(internal + ".num.partitions", "1");
        }
        settings.setProperty("transaction.state.log.min.isr", "1");
        settings.setProperty("share.coordinator.state.topic.min.isr", "1");
        return settings;
    }

    public Cluster cluster() {
        return cluster;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
