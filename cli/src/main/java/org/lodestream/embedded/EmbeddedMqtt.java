package org.lodestream.embedded;

import io.moquette.broker.Server;
import io.moquette.broker.config.MemoryConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.lodestream.records.InputException;

/** An MQTT 3.1.1 broker on the loopback address, with no login, that keeps its sessions in a folder. */
public final class EmbeddedMqtt implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    private final Server server = new Server();
    private final int port;

    /** Port 0 takes any free port. */
    public EmbeddedMqtt(Path folder, int wantedPort) throws IOException {
        try (ServerSocket free = new ServerSocket(wantedPort, 1, InetAddress.getAllByName(HOST)[0])) {
            port = free.getLocalPort();
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    "cannot listen on " + HOST + ":" + wantedPort + " (" + e.getMessage()
                            + "); choose another --mqtt-port",
                    e);
        }
        Properties settings = new Properties();
        settings.setProperty("host", HOST);
        settings.setProperty("port", Integer.toString(port));
        settings.setProperty("websocket_port", "disabled");
        settings.setProperty("allow_anonymous", "true");
        // Left on, this reports to the broker's makers.
        settings.setProperty("telemetry_enabled", "false");
        settings.setProperty(
                "data_path", Files.createDirectories(folder).toAbsolutePath().toString());
        settings.setProperty("persistence_enabled", "true");
        settings.setProperty("autosave_interval", "1");
        settings.setProperty("buffer_flush_millis", "immediate");
        settings.setProperty("netty.mqtt.message_size", Integer.toString(2 << 20));
        // A client that outruns a shorter queue loses messages.
        settings.setProperty("session_queue_size", "100000");
        server.startServer(new MemoryConfig(settings));
    }

    public String url() {
        return "mqtt://" + HOST + ":" + port;
    }

    @Override
    public void close() {
        server.stopServer();
    }
}
