package org.lodestream.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.github.luben.zstd.ZstdInputStream;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files in the data folder's "mqtt": our own, and those of the broker that a release had. */
class StoredSessionsTest {
    private static final Path RELEASED = Path.of("src/test/resources/moquette");
    private static final String SESSIONS = """
            {"version":1,"sessions":[{"clientId":"a","subscriptions":[{"filter":"a/#","qos":1,"noLocal":false,"retainAsPublished":false}],\
            "waiting":[{"topic":"a/events","payload":"e30=","qos":1,"retain":false}]}],\
            "retained":[{"topic":"a/pose","payload":"e30=","qos":0,"retain":true}]}""";

    @TempDir
    private Path folder;

    private final List<String> found = new ArrayList<>();

    private void readReleased(String text, String replacement) throws Exception {
        Files.writeString(
                folder.resolve(MoquetteQueues.INDEX),
                Files.readString(RELEASED.resolve(MoquetteQueues.INDEX)).replace(text, replacement));
        try (InputStream page = new ZstdInputStream(Files.newInputStream(RELEASED.resolve("0.page.zst")))) {
            Files.write(folder.resolve("0.page"), page.readNBytes(12 << 20));
        }
        MoquetteQueues.read(
                folder,
                (clientId, message) -> found.add(
                        clientId + " " + message.topic() + " " + new String(message.payload(), UTF_8).strip()));
    }

    @Test
    void aReleasedQueueGivesWhatWasNotYetDeliveredInItsOrder() throws Exception {
        readReleased("\n", "\r\n");

        assertThat(found)
                .isEqualTo(IntStream.range(20, 50)
                        .mapToObj(i -> "lodestream.readings.bridge lodestream/amr-01/readings {\"time_s\": " + i
                                + ", \"speed_mps\": 0.5}")
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"=2420677, =2420600, 29", "=1807126, =1807130, 0", "=1807126, =x, 0", "'(0, 8388608)', '(1, 0)', 21"})
    void aDamagedQueueGivesItsSoundStartAndAnError(String text, String replacement, int sound) {
        assertThatIOException().isThrownBy(() -> readReleased(text, replacement));
        assertThat(found).hasSize(sound);
    }

    @Test
    void ourOwnSessionsOpenWholeAndAreWrittenAsTheyWere() throws Exception {
        Path path = Files.writeString(folder.resolve("sessions.json"), SESSIONS);
        SessionFile file = new SessionFile(folder, found::add);
        Router router = new Router(file.read(), found::add);
        Files.delete(path);

        file.writeIfChanged(router.contents(true));

        assertThat(path).hasContent(SESSIONS);
        assertThat(found).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{}",
                "[]",
                "{\"version\":2,\"sessions\":[],\"retained\":[]}",
                "{\"version\":1,\"sessions\":[null],\"retained\":[]}",
                "{\"sessions\":[{\"clie"
            })
    void aDamagedFileOfSessionsIsNamedAndStopsNothing(String text) throws Exception {
        Files.writeString(folder.resolve("sessions.json"), text);

        assertThat(new SessionFile(folder, found::add).read()).isEqualTo(SessionFile.Contents.NONE);
        assertThat(found).singleElement().asString().contains("sessions.json");
    }
}
