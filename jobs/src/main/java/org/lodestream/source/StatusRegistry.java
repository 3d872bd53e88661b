package org.lodestream.source;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.Heartbeat;
import org.lodestream.site.Site;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where the tasks of one job in this JVM leave word for each other, and for a console in the same process. */
public final class StatusRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(StatusRegistry.class);
    private static final Map<List<String>, StatusRegistry> REGISTRIES = new ConcurrentHashMap<>();
    private static final Duration RECENT = Duration.ofHours(1);

    private final Map<Integer, Heartbeat> heartbeats = new ConcurrentHashMap<>();
    private final Map<String, Long> lostAtMs = new LinkedHashMap<>();

    private StatusRegistry() {}

    public static StatusRegistry of(Site site, Cluster cluster) {
        return REGISTRIES.computeIfAbsent(
                List.of(cluster.bootstrap(), site.topics().poses()), key -> new StatusRegistry());
    }

    /** Takes a sentence that names what is lost, and the cure. */
    public synchronized void lose(String what) {
        if (!recentLosses().contains(what)) {
            LOG.error("{}", what);
            lostAtMs.put(what, System.currentTimeMillis());
        }
    }

    /** Those of the last hour, oldest first. */
    public synchronized List<String> recentLosses() {
        lostAtMs.values().removeIf(timeMs -> System.currentTimeMillis() - timeMs > RECENT.toMillis());
        return List.copyOf(lostAtMs.keySet());
    }

    void post(int partition, Heartbeat beat) {
        heartbeats.put(partition, beat);
    }

    /** By partition. */
    public Map<Integer, Heartbeat> heartbeats() {
        return Map.copyOf(heartbeats);
    }
}
