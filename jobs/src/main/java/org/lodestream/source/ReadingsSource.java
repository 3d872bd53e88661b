package org.lodestream.source;

import java.io.IOException;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.enumerator.subscriber.KafkaSubscriber;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RawRecord;
import org.lodestream.site.Site;

/**
 * Flink's Kafka source finds and shares out the partitions, and {@link ReadingsReader} reads them. The watermark is no
 * robot's time: it is the time on the job's own clock up to which every record written has been read.
 */
public final class ReadingsSource implements Source<RawRecord, KafkaPartitionSplit, KafkaSourceEnumState> {
    private static final long serialVersionUID = 1;
    static final long DISCOVER_EVERY_MS = 2000;

    private final Site site;
    private final Cluster cluster;
    private final KafkaSource<byte[]> partitions;

    /** A bounded source ends where the topic ended when the job began. */
    public ReadingsSource(Site site, Cluster cluster, boolean bounded) {
        this.site = site;
        this.cluster = cluster;
        Properties properties = cluster.clientProperties();
        properties.putIfAbsent(
                KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key(),
                bounded ? "-1" : Long.toString(DISCOVER_EVERY_MS));
        KafkaSourceBuilder<byte[]> builder = KafkaSource.<byte[]>builder()
                .setProperties(properties)
                .setGroupId(site.consumerGroup())
                .setStartingOffsets(OffsetsInitializer.earliest())
                .setDeserializer(KafkaRecordDeserializationSchema.valueOnly(ByteArrayDeserializer.class));
        partitions = (bounded
                        ? builder.setTopics(site.topics().readings()).setBounded(OffsetsInitializer.latest())
                        : builder.setKafkaSubscriber(patiently(site.topics().readings())))
                .build();
    }

    /** Flink's own subscriber fails the job while the broker is away or the topic is being made anew. Finding no partition changes nothing. */
    private static KafkaSubscriber patiently(String topic) {
        return admin -> {
            try {
                return admin.describeTopics(List.of(topic)).allTopicNames().get().values().stream()
                        .flatMap(found -> found.partitions().stream())
                        .map(each -> new TopicPartition(topic, each.partition()))
                        .collect(Collectors.toSet());
            } catch (ExecutionException e) {
                if (e.getCause() instanceof RetriableException) {
                    return Set.of();
                }
                throw new IllegalStateException("cannot list the partitions of " + topic, e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return Set.of();
            }
        };
    }

    @Override
    public Boundedness getBoundedness() {
        return partitions.getBoundedness();
    }

    @Override
    public SourceReader<RawRecord, KafkaPartitionSplit> createReader(SourceReaderContext context) {
        return new ReadingsReader(
                site,
                cluster,
                new ReadProgress(site, cluster, context),
                getBoundedness() == Boundedness.BOUNDED,
                context);
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context) {
        return partitions.createEnumerator(context);
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state) throws IOException {
        return partitions.restoreEnumerator(context, state);
    }

    @Override
    public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
        return new Split.Serializer();
    }

    @Override
    public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
        return partitions.getEnumeratorCheckpointSerializer();
    }
}
