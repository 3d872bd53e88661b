package org.lodestream.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.CheckpointStatsSnapshot;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.SerializedThrowable;
import org.jspecify.annotations.Nullable;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.jobs.WrittenPoses;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.Transactions;
import org.lodestream.site.Site;

/** The job on a Flink cluster in this process. It resumes from the newest sound snapshot in its folder. */
public final class EmbeddedJob implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int MAX_RESTARTS = 6;
    private static final long SEAL_EVERY_MS = 250;
    private static final Duration CANCEL_PATIENCE = Duration.ofSeconds(5);

    /** The poses that follow a snapshot may be stamped before it is complete, beyond the time that it took. */
    private static final Duration POSES_BEFORE_SNAPSHOT = Duration.ofMinutes(1);

    private final LocalFlink flink;
    private final JobGraph graph;
    private final Snapshots snapshots;
    private final CompletableFuture<JobResult> result;

    private final ScheduledExecutorService sealer = Executors.newSingleThreadScheduledExecutor();
    private boolean awaitsCluster = true;

    /** Adds a job to Flink. The cluster has the settings that suit its brokers. */
    public interface Graph {
        void addTo(StreamExecutionEnvironment flink, Cluster kafka, WrittenPoses written);
    }

    private EmbeddedJob(LocalFlink flink, JobGraph graph, Snapshots snapshots) {
        this.flink = flink;
        this.graph = graph;
        this.snapshots = snapshots;
        result = flink.submitJob(graph).thenCompose(submitted -> flink.requestJobResult(submitted.getJobID()));
        var unused = sealer.scheduleWithFixedDelay(this::seal, 0, SEAL_EVERY_MS, TimeUnit.MILLISECONDS);
    }

    private void seal() {
        try {
            snapshots.seal();
        } catch (IOException | UncheckedIOException deletedMeanwhile) {
            // Flink deletes old checkpoints at any time. The next round sees what is left.
        }
    }

    /** Makes the site's topics if they are missing, and starts the job. */
    public static EmbeddedJob start(Site site, Cluster kafka, Path folder, KafkaJob.Until until, Consumer<String> notes)
            throws Exception {
        return start(
                site,
                kafka,
                folder,
                null,
                notes,
                (flink, checked, written) -> KafkaJob.addTo(flink, site, checked, until, written));
    }

    /** Starts whatever job the last argument adds. With a port, Prometheus can read the metrics there. */
    public static EmbeddedJob start(
            Site site, Cluster kafka, Path folder, @Nullable Integer metricsPort, Consumer<String> notes, Graph job)
            throws Exception {
        Snapshots snapshots = new Snapshots(
                folder,
                KafkaJob.ensureTopics(site.topics(), kafka, notes),
                kafka.id() + " " + site.topics().readings());
        Cluster checked = KafkaJob.checked(site, kafka, notes);
        Snapshot newest = snapshots.choose(notes);
        WrittenPoses written = settleTransactions(site, kafka, snapshots, newest);
        Configuration settings = settings(site, snapshots);
        if (metricsPort != null) {
            settings.setString(
                    "metrics.reporter.prometheus.factory.class",
                    "org.apache.flink.metrics.prometheus.PrometheusReporterFactory");
            settings.setString("metrics.reporter.prometheus.port", metricsPort.toString());
        }
        StreamExecutionEnvironment environment = new StreamExecutionEnvironment(settings);
        job.addTo(environment, checked, written);
        JobGraph graph = environment.getStreamGraph().getJobGraph();

        if (newest != null) {
            notes.accept("Resuming from " + newest.folder());
            graph.setSavepointRestoreSettings(SavepointRestoreSettings.forPath(uri(newest.folder())));
        }
        LocalFlink flink = new LocalFlink(new MiniClusterConfiguration.Builder()
                .setConfiguration(settings)
                .setNumSlotsPerTaskManager(site.job().parallelism())
                .setCommonBindAddress(HOST)
                .build());
        flink.start();
        return new EmbeddedJob(flink, graph, snapshots);
    }

    /** Ends the transactions that no snapshot will commit, and finds the poses that a job which has gone back must not repeat. */
    private static WrittenPoses settleTransactions(
            Site site, Cluster kafka, Snapshots snapshots, @Nullable Snapshot resumed)
            throws IOException, InterruptedException {
        if (resumed == null || snapshots.justRewound()) {
            new Transactions(kafka).abortOpen(site.topics().outputs());
        }
        if (resumed == null) {
            return WrittenPoses.NONE;
        }
        if (snapshots.justRewound()) {
            snapshots.noteAheadSince(Math.max(0, resumed.writtenMs() - POSES_BEFORE_SNAPSHOT.toMillis()));
        }
        OptionalLong sinceMs = snapshots.aheadSinceMs(resumed);
        return sinceMs.isPresent() && site.job().delivery() == Site.Job.Delivery.EXACTLY_ONCE
                ? WrittenPoses.read(kafka, site.topics().poses(), sinceMs.getAsLong())
                : WrittenPoses.NONE;
    }

    private static Configuration settings(Site site, Snapshots snapshots) {
        return local(KafkaJob.settings(site), site)
                .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, uri(snapshots.folder()))

                // A failure that keeps coming back should end the command, where the operator sees it.
                .set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay")
                .set(RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_ATTEMPTS, MAX_RESTARTS);
    }

    /** For a job that takes no checkpoint, and ends by itself. */
    public static StreamExecutionEnvironment bounded(Site site) {
        return StreamExecutionEnvironment.createLocalEnvironment(local(new Configuration(), site));
    }

    private static Configuration local(Configuration settings, Site site) {
        return settings.set(CoreOptions.DEFAULT_PARALLELISM, site.job().parallelism())
                .set(JobManagerOptions.BIND_HOST, HOST)
                .set(TaskManagerOptions.BIND_HOST, HOST)
                .set(RestOptions.BIND_ADDRESS, HOST)
                .set(RestOptions.BIND_PORT, "0");
    }

    /** Flink's paths are not percent-encoded, as {@code Path.toUri} would make them. */
    private static String uri(Path path) {
        return "file://" + path;
    }

    /** Lets {@link #close} return once the job has ended, for a process that lives on and runs many jobs. */
    public EmbeddedJob closingInBackground() {
        awaitsCluster = false;
        return this;
    }

    /** Returns once the job runs, and throws if it fails first. */
    public void awaitRunning() throws Exception {
        if (!becomesRunning()) {
            awaitEnd();
        }
    }

    /** Waits until the job runs or has ended, and says whether it runs. */
    public boolean becomesRunning() throws InterruptedException {
        while (!result.isDone() && !isRunning()) {
            Thread.sleep(50);
        }
        return !result.isDone();
    }

    private boolean isRunning() throws InterruptedException {
        try {
            var execution = flink.getExecutionGraph(graph.getJobID()).get();
            boolean running = execution.getState() == JobStatus.RUNNING;
            for (var vertex : execution.getAllExecutionVertices()) {
                running &= vertex.getExecutionState() == ExecutionState.RUNNING;
            }
            return running;
        } catch (ExecutionException notSubmittedYet) {
            return false;
        }
    }

    public CheckpointStatsSnapshot checkpoints() throws InterruptedException, ExecutionException {
        return flink.getExecutionGraph(graph.getJobID()).get().getCheckpointStatsSnapshot();
    }

    /** Completes when the job ends, for whatever reason. */
    public CompletableFuture<?> ended() {
        return result;
    }

    /** Throws if the job ends in failure. */
    public void awaitEnd() throws Exception {
        var failure = result.get().getSerializedThrowable();
        if (failure.isPresent()) {
            Throwable cause = failure.get();
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new IOException("the job failed: " + cause.getMessage(), failure.get());
        }
    }

    /**
     * After a failure: whether starting again may help. It does once an outage of the broker has ended, and when the state
     * could not be read, since the next start then passes that snapshot over.
     */
    public boolean mayRecover(Consumer<String> notes) throws Exception {
        String trace = result.get()
                .getSerializedThrowable()
                .map(SerializedThrowable::getFullStringifiedStackTrace)
                .orElse("");
        if (trace.contains("Could not restore") && !trace.contains("StateMigrationException")) {
            // Flink's own restarts use the newest checkpoint of this run, if it has made one.
            Snapshot unreadable = snapshots.newest();
            if (unreadable != null) {
                snapshots.setAside(unreadable, "Flink cannot restore its state", notes);
            }
            return unreadable != null;
        }
        return trace.contains("org.apache.kafka.common.errors.TimeoutException");
    }

    /** Stops with a savepoint, so that the next start neither repeats nor loses a pose. */
    public void stop(Duration patience) throws InterruptedException, ExecutionException, TimeoutException {
        flink.keepCheckpoints();
        flink.stopWithSavepoint(graph.getJobID(), uri(snapshots.folder()), false, SavepointFormatType.CANONICAL)
                .get(patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() throws Exception {
        sealer.shutdown();
        if (!awaitsCluster && cancel()) {
            flink.closeInBackground();
        } else {
            flink.close();
        }
        seal();
    }

    /** Returns whether the job has ended, and with it all its tasks. */
    private boolean cancel() throws InterruptedException {
        var unused = flink.cancelJob(graph.getJobID());
        try {
            result.get(CANCEL_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            return true;
        } catch (ExecutionException | TimeoutException notEnded) {
            return false;
        }
    }
}
