package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.lodestream.embedded.EmbeddedBridge;
import org.lodestream.embedded.EmbeddedMqtt;
import org.lodestream.kafka.Cluster;
import org.lodestream.mqtt.Bridge;
import org.lodestream.mqtt.Broker;
import org.lodestream.site.Login;
import org.lodestream.site.Site;

/** The embedded MQTT broker of {@code run --mqtt}, with a bridge on a thread of its own. */
final class LocalBridge implements AutoCloseable {
    private final EmbeddedMqtt server;
    private final EmbeddedBridge bridge;

    /** Returns once the bridge is ready. The site's login is for some other broker, and is not used. */
    LocalBridge(Site site, Cluster kafka, Path folder, int port, Consumer<String> results, Consumer<String> notes)
            throws IOException {
        server = new EmbeddedMqtt(folder, port);
        Broker broker = Broker.of(server.url(), new Login(null, null, null, null, null));
        bridge = new EmbeddedBridge(
                new Bridge(site, kafka, broker, notes), () -> results.accept(BridgeMqttCommand.ready(site, broker)));
    }

    /** Completes when the bridge ends, for whatever reason. */
    CompletableFuture<?> ended() {
        return bridge.ended();
    }

    /** Throws if the bridge failed. */
    @Override
    public void close() throws IOException {
        try (server) {
            bridge.close();
        }
    }
}
