package org.lodestream.jobs;

import java.util.List;
import java.util.Set;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.lodestream.kafka.Cluster;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.Atlas;

/** Starts the live job on a cluster. Deployments name it as their entry class. Parallelism, checkpoint storage and restarts are the cluster's to set. */
public final class ClusterMain {
    private static final String USAGE =
            "usage: flink run lodestream-job.jar --site SITE --bootstrap HOST:PORT [--set KEY=VALUE]...";

    private ClusterMain() {}

    public static void main(String[] arguments) throws Exception {
        Flags flags = Flags.parse(List.of(arguments), Set.of("--site", "--bootstrap", "--set"), Set.of(), USAGE);
        Site site = flags.site();
        // A missing or damaged map should fail here and now, and not on every task manager.
        Atlas.load(site);
        Cluster kafka = Cluster.of(flags.only("--bootstrap"), site);
        KafkaJob.ensureTopics(site.topics(), kafka, System.out::println);
        StreamExecutionEnvironment flink = StreamExecutionEnvironment.getExecutionEnvironment(KafkaJob.settings(site));
        KafkaJob.addTo(
                flink,
                site,
                KafkaJob.checked(site, kafka, System.out::println),
                KafkaJob.Until.STOPPED,
                WrittenPoses.NONE);
        flink.execute("lodestream");
    }
}
