package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A vehicle and its master control on a real Mosquitto. What they send, and what comes back, is checked against the standard's schemas. */
@Tag("slow")
@Timeout(120)
class Vda5050Test {
    @RegisterExtension
    static final SharedBroker BROKER = new SharedBroker();

    @TempDir
    private Path folder;

    private static String message(String version, int headerId, String body) {
        return "{\"headerId\":%d,\"timestamp\":\"2025-01-01T00:00:0%d.000Z\",\"version\":\"%s.0\",\"manufacturer\":\"acme\",\"serialNumber\":\"a\",%s}"
                .formatted(headerId, headerId, version, body.replace('\'', '"'));
    }

    private Path file(List<String> lines) throws IOException {
        return Files.write(Files.createTempFile(folder, "messages", ""), lines);
    }

    @ParameterizedTest
    @CsvSource({
        "2.1, uagv/v2, agvPosition, positionInitialized, initPosition",
        "3.0, vda5050/v3, mobileRobotPosition, localized, initializePosition"
    })
    void posesHaveATopicOfTheirOwnAndTheVehiclesAndTheOperatorsPosesComeIn(
            String version, String prefix, String position, String localized, String action) throws Exception {
        Bench bench = new Bench(
                BROKER.cluster(),
                folder,
                1,
                "version=3",
                "mqtt.vda5050={manufacturer: acme, position_sigma_m: 0.25, version: '" + version + ".0'}");
        List<String> order = List.of(
                message(
                        version,
                        0,
                        "'actions':[{'actionId':'1','actionType':'" + action
                                + "','blockingType':'NONE','actionParameters':["
                                + "{'key':'x','value':1},{'key':'y','value':'2'},{'key':'theta','value':0.5},{'key':'mapId','value':'site'}]}]"));
        List<String> driving = List.of(message(
                version,
                1,
                "'referenceStateHeaderId':0,'velocity':{'vx':0.5},'%s':{'x':3,'y':4,'theta':0,'mapId':'site','%s':true}"
                        .formatted(position, localized)));
        String topic = prefix + "/acme/a/";
        try (MqttPeers peers = new MqttPeers(folder)) {
            peers.mosquitto("allow_anonymous true");
            peers.bridge(bench);
            Running vehicles = peers.subscribe(topic + "visualization");
            Running ours = peers.subscribe(topic.replaceFirst("\\w+", "lodestream") + "visualization");

            peers.publish(topic + "instantActions", order);
            peers.publish(topic + "state", List.of(message(version, 7, "'driving':false")));
            peers.publish(topic + "visualization", driving);
            Bench.await(() -> bench.readings().size() == 2);
            long count = bench.place("a").sequence() + 1;
            List<String> messages = MqttPeers.payloads(ours.await("\"headerId\":" + (count - 1) + ","));

            assertThat(bench.readings().get(0))
                    .doesNotContain("time_s")
                    .contains("\"fix_x_m\":1.0,\"fix_y_m\":2.0", "\"fix_yaw_rad\":0.5");
            assertThat(bench.readings().get(1))
                    .contains("\"speed_mps\":0.5", "\"fix_x_m\":3.0", "\"fix_sigma_m\":0.25");
            assertThat(MqttPeers.payloads(vehicles)).isEqualTo(driving);
            assertThat(messages)
                    .allMatch(each -> each.contains(position)
                            && each.contains("\"referenceStateHeaderId\":7") == version.equals("3.0"));
            assertThat(Tools.node(
                            "vda-schemas.cjs",
                            "v" + version,
                            "instant-actions",
                            file(order),
                            "visualization",
                            file(Stream.concat(driving.stream(), messages.stream())
                                    .toList())))
                    .contains((count + 2) + " valid");
            assertThatThrownBy(() -> Tools.node(
                            "vda-schemas.cjs",
                            "v" + version,
                            "visualization",
                            file(List.of(messages.get(0).replace(localized, "other")))))
                    .hasMessageContaining("must have required property '" + localized);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void messagesOfQos0AreKeptWithTheManualsSettingAndOtherwiseTheirLossIsNamed(boolean queued) throws Exception {
        Bench bench = new Bench(BROKER.cluster(), folder, 1, "mqtt.vda5050.manufacturer=acme");
        IntFunction<List<String>> state = id -> List.of(message("2.0", id, "'velocity':{'vx':0.5}"));
        String topic = "uagv/v2/acme/a/state";
        try (MqttPeers peers = new MqttPeers(folder)) {
            peers.mosquitto("allow_anonymous true\nqueue_qos0_messages " + queued);
            peers.bridge(bench);
            peers.publish(topic, state.apply(1), "-q", "0");
            Bench.await(() -> bench.readings().size() == 1);

            // This takes over the bridge's session without subscribing to anything that is sent, and leaves it again.
            peers.subscribe("nothing", "-c", "-i", bench.site.topics().readings() + ".bridge", "-E")
                    .exitStatus();
            peers.publish(topic, state.apply(2), "-q", "0");
            bench.awaitNote("again");
            peers.publish(topic, state.apply(3), "-q", "0");

            Bench.await(() -> bench.readings().size() == (queued ? 3 : 2));
            assertThat(bench.notes.stream().anyMatch(note -> note.contains("lacks 1 of its state messages")))
                    .isEqualTo(!queued);
        }
    }
}
