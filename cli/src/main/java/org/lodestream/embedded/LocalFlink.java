package org.lodestream.embedded;

import java.util.Collection;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.blob.BlobServer;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponent;
import org.apache.flink.runtime.heartbeat.HeartbeatServices;
import org.apache.flink.runtime.metrics.MetricRegistry;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.rpc.FatalErrorHandler;
import org.apache.flink.runtime.security.token.DelegationTokenManager;
import org.apache.flink.runtime.webmonitor.retriever.MetricQueryServiceRetriever;

/** Flink's cluster in one process, which can finish its shutdown in the background. Its file cache idles for 5 s in that. */
final class LocalFlink extends MiniCluster {
    private Collection<? extends DispatcherResourceManagerComponent> jobManagers = List.of();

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

    /** For a cluster whose job has ended. Returns once the job manager has stopped, which deletes checkpoints until then. */
    void closeInBackground() throws Exception {
        var unused = closeAsync();
        for (DispatcherResourceManagerComponent jobManager : jobManagers) {
            jobManager.close();
        }
    }
}
