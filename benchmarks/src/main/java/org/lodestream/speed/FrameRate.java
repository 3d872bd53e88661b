package org.lodestream.speed;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.lodestream.avro.AvroPoses;
import org.lodestream.benchmarks.Browser;
import org.lodestream.benchmarks.Child;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Angles;
import org.lodestream.records.Estimate;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** The live map with 5,000 robots that each send ten poses a second. The broker, the sender, the server and the browser share the machine. */
final class FrameRate {
    private static final int ROBOTS = 5000;
    private static final int PER_ROW = 100;

    /** Counts frames and answers for ten seconds, and drags the map by a pixel in each frame if asked. */
    private static final String COUNT = """
            const [drag, done] = arguments;
            const map = document.getElementById("map");
            const mouse = (type, x) => map.dispatchEvent(new MouseEvent(type, {bubbles: true, clientX: 400 + x, clientY: 300}));
            let frames = 0, answers = 0;
            new PerformanceObserver(list => answers += list.getEntries().length).observe({type: "resource"});
            if (drag) mouse("mousedown", 0);
            const from = performance.now();
            requestAnimationFrame(function next() {
              frames++;
              if (drag) mouse("mousemove", 10 + frames % 30);
              if (performance.now() - from < 10000) return requestAnimationFrame(next);
              if (drag) mouse("mouseup", 0);
              done((frames / 10).toFixed(0) + " | " + (answers / 10).toFixed(1));
            });
            """;

    private FrameRate() {}

    static void print(Path scratch) throws Exception {
        if (!Browser.isInstalled()) {
            System.out.println("\nThe frame rate needs chromium and chromedriver on the PATH.");
            return;
        }
        Path siteFile = Files.writeString(scratch.resolve("view.yaml"), "version: 1");
        Site.Topics topics = SiteFile.read(siteFile).topics();
        ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
        try (EmbeddedBroker broker = EmbeddedBroker.start(scratch.resolve("view-kafka"), 0);
                TopicWriter writer = new TopicWriter(broker.cluster(), topics.poses());
                Browser browser = new Browser(1366, 768)) {
            KafkaJob.ensureTopics(topics, broker.cluster(), note -> {});
            AtomicLong step = new AtomicLong();
            var sending = clock.scheduleAtFixedRate(
                    () -> send(writer, step.getAndIncrement()), 0, 100, TimeUnit.MILLISECONDS);
            try (Child view = new Child(
                    scratch,
                    List.of("-Xmx1g"),
                    "view",
                    "--site",
                    siteFile,
                    "--bootstrap",
                    broker.cluster().bootstrap(),
                    "--port",
                    0)) {
                browser.driver().get(view.awaitUrl());
                browser.awaitText("#more", "4,900 more");
                // Lets the JIT compilers finish, and the trails grow.
                Thread.sleep(25_000);
                browser.eval("document.querySelector('[title=\"Show everything\"]').click()");
                Markdown.header("5,000 robots", "Frames a second", "Updates a second");
                Markdown.row("All in view | %s", count(browser, false));
                Markdown.row("All in view, dragging | %s", count(browser, true));
                for (int i = 0; i < 3; i++) {
                    browser.eval("document.querySelector('.leaflet-control-zoom-in').click()");
                }
                Markdown.row("Zoomed in, with trails, dragging | %s", count(browser, true));
            } finally {
                sending.cancel(false);
                clock.shutdown();
            }
        }
    }

    private static String count(Browser browser, boolean dragging) {
        return String.valueOf(browser.driver().executeAsyncScript(COUNT, dragging));
    }

    private static void send(TopicWriter writer, long step) {
        for (int robot = 0; robot < ROBOTS; robot++) {
            double phaseRad = robot + step / 20.0;
            String id = "amr-" + robot;
            writer.send(
                    id,
                    AvroPoses.encode(
                            new Pose(
                                    id,
                                    step * 100_000,
                                    4 * (robot % PER_ROW) + Math.cos(phaseRad),
                                    6 * Math.floorDiv(robot, PER_ROW) + Math.sin(phaseRad),
                                    0,
                                    Angles.wrap(phaseRad + Math.PI / 2),
                                    robot % 97 == 0 ? Status.LOST : robot % 11 == 0 ? Status.COASTING : Status.TRACKING,
                                    0.2,
                                    0.1,
                                    0.01,
                                    0.02,
                                    step,
                                    0,
                                    Map.of(Estimate.SLIP_LEFT, 0.02),
                                    "magnetic_field.fused=1 magnetic_field.unused=1"),
                            FormatVersion.CURRENT));
        }
    }
}
