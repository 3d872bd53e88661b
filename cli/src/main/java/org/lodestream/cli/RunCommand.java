package org.lodestream.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.lodestream.embedded.EmbeddedBridge;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.health.HealthWatch;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.mqtt.Bridge;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import org.lodestream.source.StatusRegistry;
import org.lodestream.stage.pipeline.Stages;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Runs the job until Ctrl-C. Started again, it resumes where it stopped.",
        footer = "  lodestream run --site site.yaml --set output.format=json")
final class RunCommand extends Action {
    private static final int DEFAULT_PORT = 9092;
    private static final int MQTT_PORT = 1883;
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(60);

    @Mixin
    private SiteOptions siteOptions;

    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            description = "A Kafka broker. Without it, one is started in this process, on loopback.")
    private @Nullable String bootstrap;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The embedded broker's port (default: " + DEFAULT_PORT + "; 0 takes a free one).")
    private @Nullable Integer port;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Holds checkpoints, the log and the embedded broker's topics (default: ${DEFAULT-VALUE}).")
    private Path dataFolder = Path.of("lodestream-data");

    @Option(
            names = "--metrics-port",
            paramLabel = "N",
            description = "Serves metrics to Prometheus on this port, on every address.")
    private @Nullable Integer metricsPort;

    @Option(names = "--mqtt", description = "Also serves robots over MQTT, on loopback.")
    private boolean mqtt;

    @Option(
            names = "--mqtt-port",
            paramLabel = "N",
            description = "The MQTT port (default: " + MQTT_PORT + "; 0 takes a free one). It implies --mqtt.")
    private @Nullable Integer mqttPort;

    @Override
    void run() throws Exception {
        require(
                bootstrap == null || port == null,
                "--port is for the embedded broker, so it cannot go with --bootstrap");
        Site site = siteOptions.read();
        // A missing or damaged map should fail here and now, and not inside the job.
        Stages.of(site);
        try (FileChannel lock = lockFile()) {
            require(
                    lock.tryLock() != null,
                    "another \"lodestream run\" is using " + dataFolder + "; stop it, or choose another --data-dir");
            Path log = dataFolder.resolve("lodestream.log");
            LibraryLog.sendTo(log);
            CompletableFuture<?> stopAsked = StopSignal.watch();
            DiskSpace disk = new DiskSpace(dataFolder);
            FatalErrors.exitWhenOutOfMemory(this::note);
            FatalErrors.explainKafkasExit(
                    this::note, () -> disk.asCause().orElse("the embedded Kafka broker has failed; its log is " + log));
            try (EmbeddedBroker broker = bootstrap == null
                    ? EmbeddedBroker.start(dataFolder.resolve("kafka"), Objects.requireNonNullElse(port, DEFAULT_PORT))
                    : null) {
                supervise(
                        site,
                        broker == null
                                ? Cluster.of(requireNonNull(bootstrap), site)
                                : broker.cluster().with(site.registry()),
                        stopAsked,
                        disk,
                        log);
            } catch (InputException namesItsCause) {
                throw namesItsCause;
            } catch (Exception e) {
                throw disk.asCause()
                        .<Exception>map(cause -> new IOException(cause, e))
                        .orElse(e);
            }
        }
    }

    private FileChannel lockFile() {
        try {
            return FileChannel.open(
                    Files.createDirectories(dataFolder).resolve("lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw InputException.cannot("use the data folder", dataFolder, e);
        }
    }

    /** Starts the job again for as long as that may help. A broker that is away at the first start is an error. */
    private void supervise(Site site, Cluster kafka, CompletableFuture<?> signal, DiskSpace disk, Path log)
            throws Exception {
        KafkaJob.ensureTopics(site.topics(), kafka, this::note);
        StatusRegistry board = StatusRegistry.of(site, kafka);
        try (HealthWatch watch = new HealthWatch(site, kafka, board::heartbeats);
                EmbeddedBridge bridge = mqtt || mqttPort != null
                        ? new EmbeddedBridge(
                                Bridge.listening(
                                        site,
                                        kafka,
                                        Objects.requireNonNullElse(mqttPort, MQTT_PORT),
                                        dataFolder.resolve("mqtt"),
                                        this::note),
                                address -> out().println(BridgeMqttCommand.ready(site, address)))
                        : null) {
            CompletableFuture<?> stopAsked = bridge == null ? signal : CompletableFuture.anyOf(signal, bridge.ended());
            HealthConsole console = new HealthConsole(watch, board, disk, this::note);
            while (!stopAsked.isDone()) {
                try {
                    if (runJob(site, kafka, stopAsked, console, log)) {
                        return;
                    }
                } catch (IOException | UncheckedIOException e) {
                    if (!Cluster.isOutage(e)) {
                        throw e;
                    }
                    note("Waiting for the broker at " + kafka.bootstrap());
                }
                watch.countRestart();
            }
        }
    }

    /** Returns false if the job should be started again. */
    private boolean runJob(Site site, Cluster kafka, CompletableFuture<?> stopAsked, HealthConsole console, Path log)
            throws Exception {
        try (EmbeddedJob job = EmbeddedJob.start(
                site,
                kafka,
                dataFolder.resolve("checkpoints"),
                metricsPort,
                this::note,
                (flink, checked, written) -> KafkaJob.addTo(flink, site, checked, KafkaJob.Until.STOPPED, written))) {
            if (job.becomesRunning()) {
                out().println("Ready on " + kafka.bootstrap() + ": reading "
                        + site.topics().readings() + ", writing "
                        + site.topics().poses() + " as "
                        + Text.label(site.output().format().encoding()) + ". Ctrl-C stops it.");
            }
            console.printUntil(CompletableFuture.anyOf(stopAsked, job.ended()));
            if (!job.ended().isDone()) {
                stop(job, log);
                return true;
            }
            if (job.mayRecover(this::note)) {
                note("The job has failed, and starts again from its last checkpoint");
                return false;
            }
            note("The job has ended; its log is " + log);
            job.awaitEnd();
            return true;
        }
    }

    private void stop(EmbeddedJob job, Path log) throws IOException, InterruptedException {
        note("Stopping with a savepoint");
        try {
            job.stop(STOP_PATIENCE);
            note("Stopped. The same command resumes from here");
        } catch (ExecutionException | TimeoutException e) {
            throw new IOException(
                    "no savepoint was made (see " + log
                            + "); the next run resumes from the last checkpoint, and repeats the poses since",
                    e);
        }
    }
}
