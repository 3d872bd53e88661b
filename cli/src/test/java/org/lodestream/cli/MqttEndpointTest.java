package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdInputStream;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.embedded.EmbeddedBridge;
import org.lodestream.kafka.Cluster;
import org.lodestream.mqtt.Bridge;
import org.lodestream.records.Pose;

/** The MQTT server of "run --mqtt", with Mosquitto's clients and paho, over MQTT 3.1.1 and 5. */
@Tag("slow")
@Timeout(120)
class MqttEndpointTest {
    @RegisterExtension
    static final SharedBroker BROKER = new SharedBroker();

    @TempDir
    private Path folder;

    private MqttPeers peers;
    private Bench bench;

    @BeforeEach
    void prepare() throws Exception {
        peers = new MqttPeers(folder);
        bench = new Bench(BROKER.cluster(), folder, 1);
    }

    @AfterEach
    void endAll() throws Exception {
        if (peers != null) {
            peers.close();
        }
    }

    private EmbeddedBridge endpoint() {
        return peers.keep(new EmbeddedBridge(
                Bridge.listening(bench.site, bench.kafka, peers.port, folder.resolve("mqtt"), bench.notes::add),
                url -> {}));
    }

    private static List<String> numbered(String prefix, int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> prefix + "{\"time_s\": " + i + ", \"speed_mps\": 0.5}")
                .toList();
    }

    @Test
    void everyAcknowledgedReadingIsInKafkaWhenTheRunIsKilled() throws Exception {
        Running robots = peers.robots("311", 0);
        try (RunProcess run = new RunProcess(folder, "--mqtt-port=" + peers.port)) {
            assertThat(run.said()).contains("Bridge ready on " + peers.url());
            robots.tell(numbered("lodestream/amr-01/readings ", 0, 50_000));
            Bench.await(() -> acknowledged(robots) >= 5000);
        }
        robots.close();

        int port = FlinkCluster.freePort();
        peers.keep(KafkaProcess.start(folder.resolve("data"), port));
        List<String> stored = new ArrayList<>();
        new Cluster("127.0.0.1:" + port)
                .readAll("lodestream.readings", value -> stored.add(new String(value, StandardCharsets.UTF_8)));
        assertThat(stored).startsWith(numbered("", 0, acknowledged(robots)).toArray(String[]::new));
    }

    private static int acknowledged(Running robots) throws Exception {
        return robots.said()
                .lines()
                .filter(line -> line.endsWith(" acknowledged"))
                .mapToInt(line -> Integer.parseInt(line.replaceFirst(" .*", "")))
                .max()
                .orElse(0);
    }

    @Test
    void aReadingIsNotAcknowledgedWhileKafkaCannotTakeItAndATopicMadeAnewIsFound() throws Exception {
        bench.grow(bench.site.topics().readings(), 8);
        endpoint();
        Running robots = peers.robots("5", 0);
        List<String> ids = List.of("a", "b", "c", "d");
        robots.tell(ids.stream().map(id -> "lodestream/" + id + "/readings {}").toList());
        robots.await("4 acknowledged");
        try (Admin admin = bench.kafka.admin()) {
            admin.deleteTopics(List.of(bench.site.topics().readings())).all().get();
        }
        Bench.await(() -> bench.kafka.find(bench.site.topics().readings()) == null);
        robots.tell(ids.stream()
                .flatMap(id -> numbered("lodestream/" + id + "/readings ", 0, 10).stream())
                .toList());
        bench.awaitNote("takes no records");
        assertThat(acknowledged(robots)).isEqualTo(4);

        bench.kafka.ensure(new Cluster.TopicPlan(bench.site.topics().readings(), 1, null, 1), note -> {});
        robots.await("44 acknowledged");
        assertThat(bench.readings().stream().distinct())
                .containsExactlyElementsOf(ids.stream()
                        .flatMap(id -> numbered(id + " ", 0, 10).stream())
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"311", "5"})
    void mosquittosClientsNeedNoIdAndGetTheLastPoseAndTheCauseOfARefusal(String version) throws Exception {
        endpoint();
        // Brokers with a naming scheme of their own read these characters as part of it.
        String id = "hall::a\\.*b\\";
        String topic = "lodestream/" + id + "/";
        Running live = peers.subscribe(topic + "pose", "-V", version);
        Running rejected = peers.subscribe(topic + "rejected", "-V", version, "-q", "1");

        peers.publish(
                topic + "readings",
                List.of("{\"n\":1}", " ".repeat(1_500_000) + "{}", " ".repeat(9_000_000) + "{}", "{\"n\":2}"),
                "-V",
                version);
        Pose last = bench.place(id);

        assertThat(bench.readings()).containsExactly(id + " {\"n\":1}", id + " {\"n\":2}");
        Bench.await(() -> MqttPeers.payloads(rejected).size() == 2);
        assertThat(MqttPeers.payloads(rejected)).allMatch(each -> each.contains("over the limit of 1,000,000 bytes"));
        Bench.await(() -> MqttPeers.poses(live).contains(last));
        assertThat(MqttPeers.poses(
                        peers.subscribe("lodestream/+/pose", "-V", version).await("}")))
                .containsExactly(last);
    }

    @Test
    void pahosSessionsWillsAndRepeatsWorkAndAClientThatIsNoneHarmsNobody() throws Exception {
        Tools.needPaho();
        endpoint();
        try (Socket stranger = new Socket(InetAddress.getLoopbackAddress(), peers.port)) {
            stranger.getOutputStream().write(new byte[] {(byte) 0xC0, 0});
            assertThat(stranger.getInputStream().read()).isEqualTo(-1);
        }
        bench.awaitNote("its first packet is no CONNECT");
        for (String version : List.of("311", "5")) {
            Tools.run("/usr/bin/python3", "src/test/resources/python/session.py", peers.port, version);
            assertThat(bench.readings())
                    .filteredOn(each -> each.startsWith("dup-" + version))
                    .hasSize(2);
        }
    }

    @Test
    void aRestartKeepsPosesAndTheEventsOfARobotThatIsAway() throws Exception {
        EmbeddedBridge first = endpoint();
        String[] lasting = {"-c", "-i", "robot", "-q", "1"};
        peers.subscribe("lodestream/a/events", lasting).stop();
        Running witness = peers.subscribe("#");
        Pose last = bench.place("a");
        bench.announce("missed", "a");
        witness.await("missed").await("\"sequence\":" + last.sequence() + ",").stop();
        first.close();

        endpoint();

        peers.subscribe("lodestream/a/events", lasting).await("missed");
        assertThat(MqttPeers.poses(peers.subscribe("lodestream/a/pose").await("}")))
                .containsExactly(last);
    }

    @Test
    void theReadingsThatAReleaseLeftQueuedReachKafkaOnce() throws Exception {
        Path released = Path.of("../connectors/src/test/resources/moquette");
        Path data = Files.createDirectory(folder.resolve("mqtt"));
        Files.copy(released.resolve("checkpoint.properties"), data.resolve("checkpoint.properties"));
        try (InputStream page = new ZstdInputStream(Files.newInputStream(released.resolve("0.page.zst")))) {
            Files.copy(page, data.resolve("0.page"));
        }

        endpoint().close();
        endpoint().close();

        assertThat(bench.readings()).isEqualTo(numbered("amr-01 ", 20, 50));
        assertThat(bench.notes).singleElement().asString().startsWith("Passed on 30 MQTT messages");
    }
}
