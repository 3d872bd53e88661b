package org.lodestream.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.avro.AvroPoses;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.page.SiteLayers;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** The server's guards, over plain sockets, since an HTTP client will not send a Host of our choosing. */
@Timeout(120)
class LiveViewTest {
    private static final String TOKEN = "0123456789abcdef";
    private static final Site SITE = SiteFile.parse("", Path.of("site.yaml"));

    private static EmbeddedBroker broker;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        broker = EmbeddedBroker.start(folder, 0);
        KafkaJob.ensureTopics(SITE.topics(), broker.cluster(), note -> {});
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    private static LiveView view(String token) {
        return new LiveView(
                SITE,
                SiteLayers.of(SITE),
                broker.cluster(),
                Text.globs(List.of("amr-*")),
                Access.of("127.0.0.1", 0, token, List.of("Fleet.example")));
    }

    private static Socket send(LiveView view, String request, String host, String header) throws IOException {
        Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(view.url()).getPort());
        socket.getOutputStream()
                .write((request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n" + header + "\r\n\r\n")
                        .getBytes(UTF_8));
        return socket;
    }

    private static String ask(LiveView view, String request, String host, String header) throws IOException {
        try (Socket socket = send(view, request, host, header)) {
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "GET /, localhost:1, 200",
        "HEAD /fleet, 127.0.0.1, 200",
        "GET /leaflet.js, [::1]:8090, 200",
        "GET /site, fleet.example, 200",
        "GET /fleet, rebound.example, 403",
        "GET /fleet, localhost.rebound.example, 403",
        "POST /fleet, localhost, 405",
        "DELETE /, localhost, 405",
        "GET /../simplelogger.properties, localhost, 404"
    })
    void itAnswersOnlyReadsUnderItsOwnNames(String request, String host, int status) throws IOException {
        try (LiveView view = view(null)) {
            assertThat(ask(view, request, host, "Accept: */*")).startsWith("HTTP/1.1 " + status);
        }
    }

    @Test
    void aTokenIsAskedOfEveryRequestAndThenKeptInACookie() throws IOException {
        try (LiveView view = view(TOKEN)) {
            String cookie = "lodestream" + URI.create(view.url()).getPort() + "=";
            assertThat(ask(view, "GET /site", "localhost", "Cookie: " + cookie + "wrong"))
                    .startsWith("HTTP/1.1 401");
            assertThat(ask(view, "GET /?token=" + TOKEN, "localhost", "Accept: */*"))
                    .startsWith("HTTP/1.1 200")
                    .contains(cookie + TOKEN);
            assertThat(ask(view, "GET /site", "localhost", "Cookie: a=b; " + cookie + TOKEN))
                    .startsWith("HTTP/1.1 200");
            assertThat(ask(view, "GET /site", "localhost", "Authorization: Bearer " + TOKEN))
                    .startsWith("HTTP/1.1 200");
            assertThat(ask(view, "GET /?token=" + TOKEN, "rebound.example", "Accept: */*"))
                    .startsWith("HTTP/1.1 403");
        }
    }

    @Test
    void browsersThatStopReadingHoldNothingUp() throws Exception {
        try (LiveView view = view(null);
                TopicWriter writer =
                        new TopicWriter(broker.cluster(), SITE.topics().poses())) {
            Consumer<String> place = id -> writer.send(
                    id,
                    AvroPoses.encode(
                            new Pose(id, 0, 1, 2, 0, 0, Status.TRACKING, 1, 1, 0, 1, 0, 0, Map.of(), ""),
                            FormatVersion.V1));
            // The answer is then larger than a socket's buffers.
            IntStream.range(0, 19_000).forEach(i -> place.accept("amr-" + "<".repeat(100) + i));
            awaitKnown(view, "amr-" + "%3C".repeat(100) + 18_999);
            List<Socket> stalled = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                stalled.add(send(view, "GET /fleet", "localhost", "Accept: */*"));
            }

            place.accept("stranger");
            place.accept("amr-late");

            awaitKnown(view, "amr-late");
            assertThat(ask(view, "GET /robot?id=stranger", "localhost", "Accept: */*"))
                    .endsWith("{}");
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    private static void awaitKnown(LiveView view, String id) throws Exception {
        while (ask(view, "GET /robot?id=" + id, "localhost", "Accept: */*").endsWith("{}")) {
            Thread.sleep(100);
        }
    }
}
