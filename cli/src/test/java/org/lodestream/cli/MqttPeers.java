package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lodestream.embedded.EmbeddedBridge;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.mqtt.Bridge;
import org.lodestream.mqtt.Broker;
import org.lodestream.records.Pose;

/** Mosquitto, its clients and paho on one port. Closing it ends whatever was started here. */
final class MqttPeers implements AutoCloseable {
    final int port = FlinkCluster.freePort();
    private final Path folder;
    private final List<AutoCloseable> open = new ArrayList<>();

    MqttPeers(Path folder) throws IOException {
        Tools.need("mosquitto");
        Tools.need("mosquitto_pub");
        this.folder = folder;
    }

    String url() {
        return "mqtt://127.0.0.1:" + port;
    }

    <T extends AutoCloseable> T keep(T running) {
        open.add(0, running);
        return running;
    }

    /** With its defaults, apart from the given lines. */
    Running mosquitto(String settings) throws Exception {
        Path file = Files.writeString(
                folder.resolve("mosquitto.conf"),
                "user %s\nlistener %d 127.0.0.1\npersistence_location %s/\n%s\n"
                        .formatted(System.getProperty("user.name"), port, folder, settings));
        return keep(new Running(folder, "mosquitto", "-c", file)).await(" running");
    }

    /** A bridge in this process to the broker on this port. It tells the bench what it would print. */
    EmbeddedBridge bridge(Bench bench) {
        return keep(new EmbeddedBridge(
                Bridge.toBroker(
                        bench.site,
                        bench.kafka,
                        Broker.of(url(), bench.site.mqtt().login()),
                        bench.notes::add),
                url -> {}));
    }

    /** Each line is a message of QoS 1. */
    void publish(String topic, List<String> lines, String... options) throws Exception {
        ProcessBuilder builder = client(
                        "mosquitto_pub", topic, Stream.concat(Stream.of("-q", "1", "-l"), Stream.of(options)))
                .redirectInput(Files.write(Files.createTempFile(folder, "lines", ""), lines)
                        .toFile());
        Running publisher = keep(new Running(folder, builder));
        assertThat(publisher.exitStatus()).as(publisher.said()).isZero();
    }

    /** Returns once the subscription stands. What it says has each payload on a line of its own. */
    Running subscribe(String filter, String... options) throws Exception {
        return keep(new Running(
                        folder, client("mosquitto_sub", filter, Stream.concat(Stream.of("-d"), Stream.of(options)))))
                .await("received SUBACK");
    }

    private ProcessBuilder client(String program, String topic, Stream<String> options) {
        return new ProcessBuilder(Stream.concat(
                        Stream.of("stdbuf", "-oL", program, "-h", "127.0.0.1", "-p", "" + port, "-t", topic), options)
                .toList());
    }

    /** Robots that use paho, and that are told their messages line by line. The script says more. */
    Running robots(String version, int resend) throws IOException {
        Tools.needPaho();
        return keep(
                new Running(folder, "/usr/bin/python3", "src/test/resources/python/robots.py", port, version, resend));
    }

    static List<String> payloads(Running subscriber) throws IOException {
        return subscriber.said().lines().filter(line -> line.endsWith("}")).toList();
    }

    static List<Pose> poses(Running subscriber) throws IOException {
        return payloads(subscriber).stream()
                .map(line -> RecordCodec.decodePose(line.getBytes(UTF_8)))
                .toList();
    }

    @Override
    public void close() throws Exception {
        for (AutoCloseable each : open) {
            each.close();
        }
    }
}
