package org.lodestream.kafka;

import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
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
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** A Kafka cluster, by its bootstrap servers. */
public record Cluster(String bootstrap) implements Serializable {
    private static final int TIMEOUT_MS = 15_000;

    /** How to make a topic if it is missing. */
    public record TopicPlan(String name, int partitions, int retentionDays) {}

    /** What every client of this cluster starts from. */
    public Properties clientProperties() {
        Properties properties = new Properties();
        properties.setProperty(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
        return properties;
    }

    /** Makes the topic unless it exists, and returns its id, which a topic made again would not share. */
    public String ensure(TopicPlan topic, Consumer<String> notes) throws IOException, InterruptedException {
        try (Admin admin = admin()) {
            try {
                return admin.describeTopics(List.of(topic.name))
                        .allTopicNames()
                        .get()
                        .values()
                        .iterator()
                        .next()
                        .topicId()
                        .toString();
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
            }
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
            throw new IOException(
                    e.getCause() instanceof org.apache.kafka.common.errors.TimeoutException
                            ? "no Kafka broker answered at " + bootstrap + " within " + TIMEOUT_MS / 1000 + " s"
                            : "cannot find or make topic " + topic.name + " at " + bootstrap + ": " + e.getMessage(),
                    e);
        }
    }

    private Admin admin() {
        Properties properties = clientProperties();
        properties.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
        properties.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
        try {
            return Admin.create(properties);
        } catch (KafkaException e) {
            throw new InputException(
                    "cannot use " + Text.quote(bootstrap) + " as HOST:PORT of a broker: "
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        }
    }

    /** Hands over the value of every record that the topic holds now, in order within each partition. */
    public void readAll(String topic, Consumer<byte[]> values) {
        Properties properties = clientProperties();
        properties.setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        properties.setProperty(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "50");
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                    .map(info -> new TopicPartition(topic, info.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                consumer.poll(Duration.ofMillis(200)).forEach(each -> values.accept(each.value()));
            }
        }
    }
}
