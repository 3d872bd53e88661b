package org.lodestream.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.lodestream.avro.WireSchema;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RawRecord;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.records.Event;
import org.lodestream.records.Pose;
import org.lodestream.records.WireFormat;
import org.lodestream.site.Site;

/** Joins the job graph to a site's topics. */
public final class KafkaJob {
    /** How far the job reads. */
    public enum Until {
        STOPPED,
        /** To where the topic ended when the job began. The readings still waiting then give their poses too. */
        PRESENT_END
    }

    private KafkaJob() {}

    /** The site file's settings for Flink. They must be in force before the job is added. */
    public static Configuration settings(Site site) {
        return new Configuration()
                .set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(10))
                .set(
                        CheckpointingOptions.CHECKPOINTING_INTERVAL,
                        Duration.ofMillis(site.job().checkpointIntervalUs() / 1000))
                // An expired checkpoint would restart the job into the very backlog that held it up.
                .set(CheckpointingOptions.CHECKPOINTING_TIMEOUT, Duration.ofHours(1))
                .set(
                        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION)
                .set(
                        org.apache.flink.configuration.StateBackendOptions.STATE_BACKEND,
                        site.job().backend() == Site.Job.Backend.ROCKSDB ? "rocksdb" : "hashmap");
    }

    /** Makes the site's topics if they are missing, and returns the id of the readings topic. */
    public static String ensureTopics(Site.Topics topics, Cluster kafka, Consumer<String> notes)
            throws IOException, InterruptedException {
        String id = kafka.ensure(
                new Cluster.TopicPlan(topics.readings(), topics.partitions(), topics.readingsRetentionDays()), notes);
        for (String output : List.of(topics.poses(), topics.events(), topics.rejected())) {
            kafka.ensure(new Cluster.TopicPlan(output, topics.partitions(), topics.outputRetentionDays()), notes);
        }
        return id;
    }

    /** With no checkpoint to resume from, the job reads the topic from its start. */
    public static void addTo(StreamExecutionEnvironment flink, Site site, Cluster cluster, Until until) {
        Site.Topics topics = site.topics();
        LocalizationJob job = LocalizationJob.on(readings(flink, site, cluster, until), site);
        WireFormat format = site.output().format();
        sink(
                "poses",
                job.poses(),
                site,
                cluster,
                topics.poses(),
                Pose::robotId,
                pose -> RecordCodec.encode(pose, WireSchema.POSE, format));
        sink(
                "events",
                job.events(),
                site,
                cluster,
                topics.events(),
                Event::robotId,
                event -> RecordCodec.encode(event, WireSchema.EVENT, format));
        sink(
                "rejected",
                job.rejections(),
                site,
                cluster,
                topics.rejected(),
                rejection -> Objects.requireNonNullElse(rejection.robotId(), ""),
                rejection -> RecordCodec.encode(rejection, WireSchema.REJECTION, format));
    }

    public static DataStream<RawRecord> readings(
            StreamExecutionEnvironment flink, Site site, Cluster cluster, Until until) {
        KafkaSourceBuilder<RawRecord> source = KafkaSource.<RawRecord>builder()
                .setProperties(cluster.clientProperties())
                .setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed")
                .setTopics(site.topics().readings())
                // Offsets are committed only so that the usual tools can show the lag.
                .setGroupId(cluster.settings()
                        .getOrDefault("group.id", site.topics().poses()))
                .setStartingOffsets(OffsetsInitializer.earliest())
                .setDeserializer(new Bytes());
        if (until == Until.PRESENT_END) {
            source.setBounded(OffsetsInitializer.latest());
        }
        return flink.fromSource(source.build(), WatermarkStrategy.noWatermarks(), "readings")
                .uid("readings");
    }

    /** Gives a part of a Kafka record. */
    public interface Part<T, R> extends Function<T, R>, Serializable {}

    public static <T> void sink(
            String name,
            DataStream<T> stream,
            Site site,
            Cluster cluster,
            String topic,
            Part<T, String> key,
            Part<T, byte[]> value) {
        // No timestamp is passed on: a broker refuses one that is far from its own clock.
        KafkaRecordSerializationSchema<T> records = (element, context, timestamp) ->
                new ProducerRecord<>(topic, key.apply(element).getBytes(UTF_8), value.apply(element));
        Properties properties = cluster.clientProperties();
        // Flink's own default of an hour is over a broker's default cap.
        properties.putIfAbsent(
                "transaction.timeout.ms", Long.toString(Duration.ofMinutes(15).toMillis()));
        // The default holds only some sixty poses, so a busy job would spend its time on requests.
        properties.putIfAbsent("batch.size", Integer.toString(128 << 10));
        stream.sinkTo(KafkaSink.<T>builder()
                        .setKafkaProducerConfig(properties)
                        .setTransactionalIdPrefix(topic)
                        .setDeliveryGuarantee(
                                site.job().delivery() == Site.Job.Delivery.EXACTLY_ONCE
                                        ? DeliveryGuarantee.EXACTLY_ONCE
                                        : DeliveryGuarantee.AT_LEAST_ONCE)
                        .setRecordSerializer(records)
                        .build())
                .name(name)
                .uid(name);
    }

    private static final class Bytes implements KafkaRecordDeserializationSchema<RawRecord> {
        private static final long serialVersionUID = 1;

        @Override
        public void deserialize(ConsumerRecord<byte[], byte[]> in, Collector<RawRecord> out) {
            out.collect(new RawRecord(in.topic(), in.partition(), in.offset(), in.key(), in.value()));
        }

        @Override
        public TypeInformation<RawRecord> getProducedType() {
            return TypeInformation.of(RawRecord.class);
        }
    }
}
