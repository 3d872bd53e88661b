package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.avro.AvroPoses;
import org.lodestream.avro.WireSchema;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Encoding;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.WireFormat;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import org.openqa.selenium.By;
import org.openqa.selenium.interactions.Actions;

/** The pages in a real browser. */
@Timeout(240)
@Tag("slow")
class PagesTest {
    private static final String HOSTILE = "</script><img src=x onerror=alert(1)>&\"'#?";

    private static Browser browser;

    @TempDir
    private Path folder;

    @BeforeAll
    static void start() {
        browser = Shared.browser();
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void leaveTheLastPage() {
        browser.driver().get("about:blank");
        browser.console();
    }

    /** The optimising compiler would cost such a process more than it saves. */
    private static List<String> shortLived(String heap) {
        return List.of("-Xmx" + heap, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
    }

    private static void search(String text) {
        browser.driver().findElement(By.id("search")).sendKeys(text);
    }

    private static Pose pose(String id, int step, double xM, Status status) {
        return new Pose(
                id,
                step * 1_000_000L,
                xM,
                0,
                0,
                0,
                status,
                0.1,
                0.1,
                0,
                0.1,
                step,
                0,
                Map.of(),
                "gnss.gated=" + (id.equals("refusing") ? 9 : 0));
    }

    @Test
    void theDemosRobotsMoveAndOneCanBeChosen() throws Exception {
        try (Child demo = new Child(folder, shortLived("1g"), "demo", "--live", "--port", 0)) {
            String url = demo.awaitUrl();
            browser.driver().get(url);
            browser.awaitText("#counts", "20 tracking");
            Supplier<String> picture = () -> browser.eval("document.querySelector('.drawing').toDataURL()");
            String before = picture.get();
            browser.await(picture, now -> !now.equals(before));
            assertThat(browser.text(".legend, .scale, #connection")).contains("µT", "floor plan", "5 m", "Live");

            assertThat(Double.parseDouble(
                            browser.eval("getComputedStyle(document.querySelector('img.field')).opacity")))
                    .isBetween(0.1, 0.35);
            search("amr-07");
            assertThat(browser.text(".row .id")).isEqualTo("amr-07");
            browser.driver().findElement(By.className("row")).click();

            browser.awaitText("#aids", "Magnetic field\\s+✓ fused");
            browser.awaitText("#sensors", "Magnetometer\\s+✓ good\\s+.*test ratio");
            String place = browser.text("#state p:nth-child(2)");
            browser.await(() -> browser.text("#state p:nth-child(2)"), now -> !now.equals(place));
            assertThat(browser.text("#robot"))
                    .contains("amr-07", "Its last pose is", "initializing to tracking", "Wheel slip", "Gyro bias");
            assertThat(browser.eval("performance.getEntriesByType('resource').every(each => each.name.startsWith('"
                            + url + "'))"))
                    .isEqualTo("true");
            assertThat(browser.console()).isEmpty();
            browser.driver().get("about:blank");
            assertThat(demo.stop()).isZero();
        }
    }

    @Test
    void theSliderShowsWhereRobotsWereWhileTheFleetGoesOn() throws Exception {
        Path site = Files.writeString(folder.resolve("site.yaml"), "version: 2");
        Site.Topics topics = SiteFile.read(site).topics();
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0);
                KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                        broker.cluster().writerProperties(), new ByteArraySerializer(), new ByteArraySerializer())) {
            KafkaJob.ensureTopics(topics, broker.cluster(), note -> {});
            long nowMs = System.currentTimeMillis();
            for (int step = 0; step <= 170; step++) {
                // The robot is lost at x = 7 until 30 s before the end.
                Pose pose = step < 140 ? pose("a", step, 7, Status.LOST) : pose("a", step, 42, Status.TRACKING);
                producer.send(new ProducerRecord<>(
                                topics.poses(),
                                0,
                                nowMs + 1000L * (step - 170),
                                new byte[] {'a'},
                                RecordCodec.encode(pose, WireSchema.POSE, WireFormat.current(Encoding.JSON))))
                        .get();
            }
            try (Child view = new Child(
                    folder,
                    shortLived("256m"),
                    "view",
                    "--site",
                    site,
                    "--bootstrap",
                    broker.cluster().bootstrap(),
                    "--port",
                    0)) {
                browser.driver().get(view.awaitUrl() + "?robot=a");
                browser.awaitText("#state", "42\\.0");
                browser.eval(
                        "Object.assign(document.getElementById('time'), {value: -120}).dispatchEvent(new Event('input'))");
                browser.awaitText("#counts", "1 lost");
                assertThat(browser.text("#state")).contains("7.0");
                browser.awaitText("#when", "12[2-9] s ago");
                assertThat(browser.text("#counts")).isEqualTo("1 lost");
                browser.driver().findElement(By.id("now")).click();
                browser.awaitText("#state", "42\\.0");
                assertThat(browser.text("#when")).isEqualTo("Now");
                assertThat(browser.console()).isEmpty();
            }
        }
    }

    @Test
    void troubleComesFirstIdsStayTextAndAnOutageIsShownAndMended() throws Exception {
        Path site = Files.writeString(folder.resolve("site.yaml"), "version: 1");
        Site.Topics topics = SiteFile.read(site).topics();
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0);
                TopicWriter writer = new TopicWriter(broker.cluster(), topics.poses())) {
            Object[] view = {
                "view", "--site", site, "--bootstrap", broker.cluster().bootstrap(), "--port", 0
            };
            AtomicInteger step = new AtomicInteger();
            Function<String, Supplier<String>> whileSending = selector -> () -> {
                int now = step.getAndIncrement();
                for (Pose pose : List.of(
                        pose("a", now, -9, Status.TRACKING),
                        pose("refusing", now, 9, Status.TRACKING),
                        pose(HOSTILE, now, 0, Status.COASTING),
                        pose("z", now, 5, Status.LOST))) {
                    writer.send(
                            pose.robotId(),
                            RecordCodec.encode(
                                    pose,
                                    WireSchema.POSE,
                                    WireFormat.current(now % 2 == 0 ? Encoding.AVRO : Encoding.JSON)));
                }
                return browser.text(selector);
            };
            try (Child first = new Child(folder, shortLived("256m"), view)) {
                view[view.length - 1] = URI.create(first.awaitUrl()).getPort();
                browser.driver().get(first.awaitUrl());
                browser.awaitText("#connection", "there is no topic");
                KafkaJob.ensureTopics(topics, broker.cluster(), note -> {});
                writer.send("junk", new byte[] {1, 2});

                browser.await(whileSending.apply(".row .id"), String.join("\n", "z", "refusing", HOSTILE, "a")::equals);
                browser.await(
                        whileSending.apply("#job"),
                        text -> text.contains("No job has reported") && text.contains("Lag: unknown"));
                browser.eval("document.querySelector('.legend').open = false");
                browser.driver()
                        .findElement(By.cssSelector("[title='Show everything']"))
                        .click();
                new Actions(browser.driver())
                        .moveToElement(browser.driver().findElement(By.id("map")), 0, -12)
                        .click()
                        .perform();

                assertThat(browser.text("#name")).isEqualTo(HOSTILE);
                browser.awaitText("#aids", "GNSS");
                browser.awaitText("#connection", "Stale: no pose for .*Left out 1 unreadable");
                assertThat(browser.text("#counts")).isEqualTo("4 stale");
                assertThat(browser.console()).isEmpty();
            }
            browser.awaitText("#connection", "No connection");
            try (Child second = new Child(folder, shortLived("256m"), view)) {
                second.awaitUrl();
                browser.await(whileSending.apply("#counts"), counts -> counts.contains("2 tracking"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReportStandsAloneWithOrWithoutTruth(boolean withTruth) throws Exception {
        Path sim = folder.resolve("sim");
        RecordingSet.command(
                Stream.of("simulate", "--out", sim, "--robots", 2, "--seconds", 20, "--scenario", "campus"));
        for (String file : List.of("log.csv", "truth.csv")) {
            Files.writeString(
                    sim.resolve(file),
                    Files.readString(sim.resolve(file))
                            .replace("amr-02", "\"amr-" + HOSTILE.replace("\"", "\"\"") + "\""));
        }
        List<Object> site = List.of("--site", sim.resolve("site.yaml"), "--set=magnetic={}");
        Path poses = folder.resolve("poses.csv");
        Path report = folder.resolve("run.html");
        RecordingSet.command(
                Stream.concat(Stream.of("localize", sim.resolve("log.csv"), "--out", poses), site.stream()));
        RecordingSet.command(Stream.of(
                        List.of("evaluate", poses, "--report", report),
                        site,
                        withTruth ? List.of("--truth", sim.resolve("truth.csv")) : List.of())
                .flatMap(List::stream));

        browser.driver().get(report.toUri().toString());

        assertThat(browser.text("option")).contains(HOSTILE, "amr-01");
        browser.driver().findElements(By.tagName("option")).get(1).click();
        assertThat(browser.text("#figures")).contains(withTruth ? "Position RMS" : "Median 95 % radius");
        assertThat(browser.text("#sensors")).containsPattern("GNSS\\s+✓ good at the end");
        assertThat(browser.text("#aids")).containsPattern("GNSS\\s+✓ fused\\s+41 fused");
        assertThat(browser.text(".legend")).contains("dead reckoning", "Lodestream", "floor plan");
        assertThat(browser.text("#plots h3").contains("Error east")).isEqualTo(withTruth);
        assertThat(browser.text("#plots h3")).contains("Compass bias");
        assertThat(browser.eval("performance.getEntriesByType('resource').length"))
                .isEqualTo("0");
        assertThat(browser.console()).isEmpty();
    }

    @Test
    void aSiteWithLevelsIsMappedUpdatedReportedAndShownLive() throws Exception {
        Path sim = folder.resolve("sim");
        Path siteFile = sim.resolve("site.yaml");
        Path poses = folder.resolve("poses.csv");
        RecordingSet.command(
                Stream.of("simulate", "--scenario", "levels", "--robots", 2, "--seconds", 130, "--out", sim));
        for (String level : List.of("ground", "upper")) {
            RecordingSet.command(Stream.of(
                    "map",
                    "build",
                    "--site",
                    siteFile,
                    "--level",
                    level,
                    sim.resolve("survey-" + level + ".csv"),
                    "--out",
                    sim.resolve(level + ".map")));
        }
        // The robots drive on both floors, which differ. Only what they saw of this one may count.
        assertThat(RecordingSet.command(Stream.of(
                        "map",
                        "update",
                        "--site",
                        siteFile,
                        "--level",
                        "upper",
                        sim.resolve("log.csv"),
                        "--out",
                        folder.resolve("new.map"))))
                .contains("Used 2 of 2 drives", "Changed 0.0 m2");
        RecordingSet.command(Stream.of(
                "localize", "--site", siteFile, sim.resolve("start.csv"), sim.resolve("log.csv"), "--out", poses));
        RecordingSet.command(Stream.of(
                "evaluate",
                poses,
                "--site",
                siteFile,
                "--truth",
                sim.resolve("truth.csv"),
                "--report",
                folder.resolve("run.html")));

        browser.driver().get(folder.resolve("run.html").toUri().toString());
        assertThat(browser.text("#level option")).isEqualTo("ground\nupper");
        Set<String> pictures = new HashSet<>();
        for (var option : browser.driver().findElements(By.cssSelector("#level option"))) {
            option.click();
            pictures.add(browser.eval(
                    "[...document.querySelectorAll('img.leaflet-image-layer')].map(each => each.src).join()"));
        }
        assertThat(pictures).hasSize(2);
        assertThat(browser.console()).isEmpty();

        Site site = SiteFile.read(siteFile);
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            KafkaJob.ensureTopics(site.topics(), broker.cluster(), note -> {});
            try (Child view = new Child(
                            folder,
                            shortLived("256m"),
                            "view",
                            "--site",
                            siteFile,
                            "--bootstrap",
                            broker.cluster().bootstrap(),
                            "--port",
                            0);
                    TopicWriter writer =
                            new TopicWriter(broker.cluster(), site.topics().poses())) {
                writer.send(
                        "up",
                        AvroPoses.encode(
                                new Pose(
                                        "up",
                                        0,
                                        1,
                                        2,
                                        0,
                                        0,
                                        Status.COASTING,
                                        1,
                                        1,
                                        0,
                                        1,
                                        0,
                                        0,
                                        Map.of(),
                                        "",
                                        "gyro=stuck,0,3,,,",
                                        "upper"),
                                FormatVersion.CURRENT));
                writer.flush();
                browser.driver().get(view.awaitUrl());
                browser.awaitText("#robots", "upper: ");
                assertThat(browser.eval("document.getElementById('level').value"))
                        .isEqualTo("ground");
                browser.driver().findElement(By.cssSelector("#robots button")).click();
                browser.awaitText("#sensors", "Gyro\\s+✕ stuck");
                assertThat(browser.eval("document.getElementById('level').value"))
                        .isEqualTo("upper");
                assertThat(browser.console()).isEmpty();
            }
        }
    }
}
