package org.lodestream.embedded;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.Executor;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.runtime.blob.BlobServer;
import org.apache.flink.runtime.checkpoint.CheckpointRecoveryFactory;
import org.apache.flink.runtime.checkpoint.CheckpointsCleaner;
import org.apache.flink.runtime.checkpoint.CompletedCheckpointStore;
import org.apache.flink.runtime.checkpoint.StandaloneCheckpointRecoveryFactory;
import org.apache.flink.runtime.checkpoint.StandaloneCompletedCheckpointStore;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponent;
import org.apache.flink.runtime.heartbeat.HeartbeatServices;
import org.apache.flink.runtime.highavailability.HighAvailabilityServices;
import org.apache.flink.runtime.highavailability.nonha.embedded.EmbeddedHaServices;
import org.apache.flink.runtime.metrics.MetricRegistry;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.rpc.FatalErrorHandler;
import org.apache.flink.runtime.security.token.DelegationTokenManager;
import org.apache.flink.runtime.state.SharedStateRegistryFactory;
import org.apache.flink.runtime.webmonitor.retriever.MetricQueryServiceRetriever;

/** Flink's cluster in one process, which can finish its shutdown in the background. Its file cache idles for 5 s in that. */
final class LocalFlink extends MiniCluster {
    private Collection<? extends DispatcherResourceManagerComponent> jobManagers = List.of();
    private volatile boolean keepsCheckpoints;

    LocalFlink(MiniClusterConfiguration settings) {
        super(settings);
    }

    @Override
    protected Collection<? extends DispatcherResourceManagerComponent> createDispatcherResourceManagerComponents(
            Configuration settings,
            RpcServiceFactory rpc,
            BlobServer blobs,
            HeartbeatServices heartbeats,
            DelegationTokenManager tokens,
            MetricRegistry metrics,
            MetricQueryServiceRetriever queries,
            FatalErrorHandler errors)
            throws Exception {
        jobManagers = super.createDispatcherResourceManagerComponents(
                settings, rpc, blobs, heartbeats, tokens, metrics, queries, errors);
        return jobManagers;
    }

    /** Flink deletes the checkpoints of a job that finishes, and one that stops with a savepoint counts as finished. */
    void keepCheckpoints() {
        keepsCheckpoints = true;
    }

    @Override
    protected HighAvailabilityServices createHighAvailabilityServices(Configuration settings, Executor executor) {
        return new EmbeddedHaServices(executor) {
            @Override
            public CheckpointRecoveryFactory getCheckpointRecoveryFactory() {
                return new KeptCheckpoints();
            }
        };
    }

    private final class KeptCheckpoints extends StandaloneCheckpointRecoveryFactory {
        @Override
        public CompletedCheckpointStore createRecoveredCompletedCheckpointStore(
                JobID job, int count, SharedStateRegistryFactory sharedState, Executor io, RecoveryClaimMode claim) {
            return new StandaloneCompletedCheckpointStore(count, sharedState, io, claim) {
                @Override
                public void shutdown(JobStatus status, CheckpointsCleaner cleaner) throws Exception {
                    super.shutdown(keepsCheckpoints ? JobStatus.CANCELED : status, cleaner);
                }
            };
        }
    }

    /** For a cluster whose job has ended. Returns once the job manager has stopped, which deletes checkpoints until then. */
    void closeInBackground() throws Exception {
        var unused = closeAsync();
        for (DispatcherResourceManagerComponent jobManager : jobManagers) {
            jobManager.close();
        }
    }
}
