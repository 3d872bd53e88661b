package org.lodestream.jobs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.lodestream.kafka.Cluster;
import org.lodestream.records.InputException;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import org.lodestream.sitemaps.Atlas;

/** The entry point of the jar for {@code flink run}. Parallelism, checkpoint storage and restarts are the cluster's to set. */
public final class ClusterMain {
    private static final String USAGE =
            "usage: flink run lodestream-job.jar --site SITE --bootstrap HOST:PORT [--set KEY=VALUE]...";

    private ClusterMain() {}

    public static void main(String[] arguments) throws Exception {
        Map<String, List<String>> options = new HashMap<>();
        for (int i = 0; i < arguments.length; i += 2) {
            if (i + 1 == arguments.length
                    || !Set.of("--site", "--bootstrap", "--set").contains(arguments[i])) {
                throw new InputException(USAGE);
            }
            options.computeIfAbsent(arguments[i], name -> new ArrayList<>()).add(arguments[i + 1]);
        }
        Site site = SiteFile.read(
                Path.of(only(options, "--site")),
                options.getOrDefault("--set", List.of()).toArray(String[]::new));
        // A missing or damaged map should fail here and now, and not on every task manager.
        Atlas.load(site);
        Cluster kafka = new Cluster(only(options, "--bootstrap"), site.kafka().properties());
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

    private static String only(Map<String, List<String>> options, String name) {
        List<String> values = options.getOrDefault(name, List.of());
        if (values.size() != 1) {
            throw new InputException(USAGE);
        }
        return values.get(0);
    }
}
