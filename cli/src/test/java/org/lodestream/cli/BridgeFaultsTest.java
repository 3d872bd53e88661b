package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.KafkaThread;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.TopicReader;
import org.lodestream.records.Pose;

/** What one robot, a backlog or a real Mosquitto's settings may do to the bridge. */
@Tag("slow")
@Timeout(120)
class BridgeFaultsTest {
    private static final String OPEN = "allow_anonymous true\n";
    /** Runs a broker that does not know MQTT 5. */
    private static final String AEDES =
            "net.createServer(require('aedes')().handle).listen(process.argv[1], '127.0.0.1', () => console.log('listening'))";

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

    private Running bridgeProcess(String heap, String... settings) throws Exception {
        List<String> command = new ArrayList<>(List.of("bridge", "mqtt", "--broker", peers.url()));
        command.addAll(bench.options());
        command.addAll(List.of(settings));
        return peers.keep(new Running(folder, Ran.process(heap, command.toArray())));
    }

    @Test
    void anIdThatMqttCannotSpellAndBadPropertiesCostNobodyElseAnything() throws Exception {
        peers.mosquitto(OPEN);
        peers.bridge(bench);
        Running heard = peers.subscribe("lodestream/calm/#");

        bench.announce("after the odd ones", "a\uFFFF", "b\uFDD0", "c\uD83F\uDFFE", "calm");
        bench.place("a\uFFFF");
        Pose last = bench.place("calm");
        peers.publish(
                "lodestream/odd/readings", List.of("{\"n\":1}"), "-V", "5", "-D", "publish", "response-topic", "a/#");
        peers.publish("lodestream/odd/readings", List.of(" ".repeat(9_000_000) + "{}", "{\"n\":2}"));

        heard.await("after the odd ones").await("\"sequence\":" + last.sequence() + ",");
        Bench.await(() -> bench.readings().equals(List.of("odd {\"n\":1}", "odd {\"n\":2}")));
        assertThat(bench.rejections()).singleElement().asString().contains("over the limit");
        assertThat(bench.notes)
                .anyMatch(note -> note.contains("MQTT does not allow a character"))
                .noneMatch(note -> note.contains("was lost"));
    }

    @Test
    void aMessageForWhichTheBrokerClosesTheConnectionIsNamedAndTheRestGoOn() throws Exception {
        peers.mosquitto(OPEN);
        // Mosquitto 2.0 allows 200 levels in a topic, and drops a client that sends more.
        bench = new Bench(BROKER.cluster(), folder, 1, "mqtt.pose_topic=" + "a/".repeat(300) + "ROBOT");
        peers.bridge(bench);
        Running heard = peers.subscribe("lodestream/+/events");

        bench.place("a");
        bench.awaitNote("was lost");
        bench.announce("meanwhile", "b");

        bench.awaitNote("closes the connection whenever");
        heard.await("meanwhile");
        assertThat(bench.notes).noneMatch(note -> note.contains("second bridge") || note.contains("/events"));
    }

    @Test
    void aBrokerThatRetainsNothingAndTakesOnlySmallPacketsStillPassesPoses() throws Exception {
        peers.mosquitto(OPEN + "retain_available false\nmax_packet_size 2000");
        peers.bridge(bench);
        Running heard = peers.subscribe("lodestream/#");

        bench.announce("long".repeat(1000), "a");
        bench.announce("short", "a");
        Pose last = bench.place("a");

        heard.await("short").await("\"sequence\":" + last.sequence() + ",");
        bench.awaitNote("takes no packet of over 2,000 bytes");
        assertThat(bench.notes)
                .anyMatch(note -> note.contains("retains no messages"))
                .noneMatch(note -> note.contains("was lost"));
    }

    @Test
    void aSecondBridgeWithTheSameClientIdIsNamed() throws Exception {
        peers.mosquitto(OPEN);
        peers.bridge(bench);
        peers.bridge(bench);

        bench.awaitNote("A second bridge with the client id");
    }

    @Test
    void messagesThatADefaultMosquittoDropsAreCountedWithTheCure() throws Exception {
        peers.mosquitto(OPEN + "sys_interval 1");
        peers.bridge(bench).close();
        peers.publish("lodestream/flood/readings", Collections.nCopies(1200, "{}"));

        peers.bridge(bench);

        bench.awaitNote("set max_queued_messages 0");
        Bench.await(() -> bench.readings().size() == 1000);
        assertThat(bench.notes).anyMatch(note -> note.contains("has dropped 200 "));
    }

    @Test
    void aBacklogLargerThanTheHeapWaitsInTheBroker() throws Exception {
        peers.mosquitto(OPEN + "max_queued_messages 0");
        peers.bridge(bench).close();
        peers.publish("lodestream/a/readings", Collections.nCopies(4000, "{}" + " ".repeat(31_000)));

        Running bridge = bridgeProcess("64m").await("Bridge ready");

        Bench.await(() -> {
            try (TopicReader reader =
                    new TopicReader(bench.kafka, bench.site.topics().readings())) {
                return reader.remaining() >= 4000 || bridge.said().contains("heap");
            }
        });
        assertThat(bridge.stop()).as(bridge.said()).isZero();
        bench.deleteRecords(bench.site.topics().readings());
    }

    @Test
    void aBridgeWhoseHeapIsFullExitsWithThatCause() throws Exception {
        peers.mosquitto(OPEN);
        Running bridge = bridgeProcess("64m", "--set=kafka={batch.size: 200000000, buffer.memory: 400000000}")
                .await("Bridge ready");

        peers.publish("lodestream/a/readings", List.of("{}"));

        assertThat(bridge.exitStatus()).isEqualTo(1);
        assertThat(bridge.said()).contains("heap", "-Xmx").doesNotContain("Waiting");
    }

    @Test
    void aThreadOfKafkasClientThatRunsOutOfMemoryEndsTheProcess() throws Exception {
        Running process = peers.keep(new Running(folder, Ran.java(GreedyClient.class, "32m")));

        assertThat(process.exitStatus()).isEqualTo(1);
        assertThat(process.said()).startsWith("lodestream: the heap's");
    }

    static final class GreedyClient {
        public static void main(String[] arguments) {
            FatalErrors.exitWhenOutOfMemory(System.err::println);
            KafkaThread.nonDaemon("network", () -> {
                        while (!Thread.currentThread()
                                .getUncaughtExceptionHandler()
                                .equals(Thread.getDefaultUncaughtExceptionHandler())) {
                            Thread.onSpinWait();
                        }
                        System.out.println(new byte[1 << 30].length);
                    })
                    .start();
        }
    }

    @Test
    void aBrokerOfMqtt311IsServedAndARecordTooLargeForKafkaIsRejected() throws Exception {
        Tools.need(System.getenv("NODE_PATH") != null, "NODE_PATH does not lead to aedes");
        peers.keep(new Running(folder, "node", "-e", AEDES, peers.port)).await("listening");
        bench = new Bench(new Cluster(bench.kafka.bootstrap(), Map.of("max.request.size", "20000")), folder, 1);
        peers.bridge(bench);
        Running heard = peers.subscribe("lodestream/a/+");

        peers.publish("lodestream/a/readings", List.of(" ".repeat(30_000) + "{}", "{}"));
        Pose last = bench.place("a");

        heard.await("too large for Kafka").await("\"sequence\":" + last.sequence() + ",");
        Bench.await(() -> bench.readings().equals(List.of("a {}")));
    }
}
