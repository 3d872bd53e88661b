package org.lodestream.kafka;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** A Kafka cluster, by its bootstrap servers and the properties that its clients need. */
public record Cluster(String bootstrap, Map<String, String> settings) implements Serializable {
    private static final int TIMEOUT_MS = 15_000;

    public Cluster(String bootstrap) {
        this(bootstrap, Map.of());
    }

    /** How to make a topic if it is missing. */
    public record TopicPlan(String name, int partitions, int retentionDays) {}

    /** What every client of this cluster starts from. */
    public Properties clientProperties() {
        Properties properties = new Properties();
        // Each client fills in its own secrets, so that only their placeholders travel with the job.
        properties.setProperty("config.providers", "env,file,dir");
        properties.setProperty(
                "config.providers.env.class", "org.apache.kafka.common.config.provider.EnvVarConfigProvider");
        properties.setProperty(
                "config.providers.file.class", "org.apache.kafka.common.config.provider.FileConfigProvider");
        properties.setProperty(
                "config.providers.dir.class", "org.apache.kafka.common.config.provider.DirectoryConfigProvider");
        settings.forEach(properties::setProperty);
        properties.setProperty(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
        return properties;
    }

    /** Makes the topic unless it exists, and returns its id, which a topic made again would not share. */
    public String ensure(TopicPlan topic, Consumer<String> notes) throws IOException, InterruptedException {
        String found = find(topic.name);
        if (found != null) {
            return found;
        }
        try (Admin admin = admin()) {
            String id = admin.createTopics(List.of(
                            new NewTopic(topic.name, Optional.of(topic.partitions), Optional.empty())
                                    .configs(Map.of(
                                            TopicConfig.RETENTION_MS_CONFIG,
                                            Long.toString(TimeUnit.DAYS.toMillis(topic.retentionDays))))))
                    .topicId(topic.name)
                    .get()
                    .toString();
            notes.accept("Made topic " + topic.name + ": " + topic.partitions + " partitions, kept "
                    + topic.retentionDays + " days");
            return id;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TopicExistsException) {
                // Another client made it just now.
                Thread.sleep(200);
                return ensure(topic, notes);
            }
            throw failure(topic.name, e);
        }
    }

    /** The topic's id, or null if there is no such topic. */
    public @Nullable String find(String topic) throws IOException, InterruptedException {
        try (Admin admin = admin()) {
            return admin.describeTopics(List.of(topic))
                    .allTopicNames()
                    .get()
                    .values()
                    .iterator()
                    .next()
                    .topicId()
                    .toString();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return null;
            }
            throw failure(topic, e);
        }
    }

    private IOException failure(String topic, ExecutionException e) {
        return new IOException(
                e.getCause() instanceof org.apache.kafka.common.errors.TimeoutException
                        ? "no Kafka broker answered at " + bootstrap + " within " + TIMEOUT_MS / 1000
                                + " s; check the address, and kafka.security.protocol"
                        : e.getCause() instanceof org.apache.kafka.common.errors.AuthenticationException
                                ? "the broker at " + bootstrap + " refused the login or its TLS failed: "
                                        + e.getCause().getMessage()
                                : "cannot find or make topic " + topic + " at " + bootstrap + ": " + e.getMessage(),
                e);
    }

    private Admin admin() {
        Properties properties = clientProperties();
        properties.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
        properties.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
        try {
            return Admin.create(properties);
        } catch (KafkaException e) {
            throw new InputException(
                    "cannot use " + Text.quote(bootstrap) + " as HOST:PORT of a broker, with these Kafka settings: "
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        }
    }

    /** Hands over the value of every record that the topic holds now, in order within each partition. */
    public void readAll(String topic, Consumer<byte[]> values) {
        try (TopicReader reader = new TopicReader(this, topic)) {
            while (!reader.atEnd()) {
                reader.poll(raw -> {
                    if (raw.value() != null) {
                        values.accept(raw.value());
                    }
                });
            }
        }
    }
}
