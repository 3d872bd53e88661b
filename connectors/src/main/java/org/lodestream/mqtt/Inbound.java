package org.lodestream.mqtt;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.lodestream.avro.WireSchema;
import org.lodestream.flat.FlatJson;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Origin;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Text;
import org.lodestream.site.Site;

/** Takes robots' messages to Kafka in their order, and acknowledges each only once Kafka has it, or has its rejection. */
final class Inbound implements AutoCloseable {
    /** With its key, this fits Kafka's default limit. */
    static final int MAX_PAYLOAD_BYTES = 1_000_000;

    private final Site site;
    private final RobotTopic readings;
    private final @Nullable Vda5050 vda;
    private final KafkaProducer<byte[], byte[]> producer;
    /** A registry that is away must not hold up the readings, so rejections go in our own format until it has their schema. */
    private volatile UnaryOperator<byte[]> rejectionFramer = UnaryOperator.identity();

    private final Thread registering;
    private final Consumer<String> refusals;
    private final CompletableFuture<Throwable> failed;

    /** The future is completed if Kafka refuses for good. Nothing is acknowledged after that. */
    Inbound(
            Site site,
            Cluster kafka,
            @Nullable Vda5050 vda,
            Consumer<String> refusals,
            CompletableFuture<Throwable> failed) {
        this.site = site;
        this.vda = vda;
        this.refusals = refusals;
        this.failed = failed;
        readings = RobotTopic.of(site.mqtt().readingsTopic());
        UnaryOperator<byte[]> framer =
                kafka.framer(site.topics().rejected(), site.output().format(), refusals);
        registering = new Thread(
                () -> {
                    try {
                        var unused = framer.apply(RecordCodec.encode(
                                Origin.line("", 0).reject(null, Rejection.Reason.MALFORMED, ""),
                                WireSchema.REJECTION,
                                site.output().format()));
                        rejectionFramer = framer;
                    } catch (InputException | UncheckedIOException e) {
                        refusals.accept("Warning: " + e.getMessage());
                    }
                },
                "register");
        Properties properties = kafka.writerProperties();
        // To give up on one record would leave a gap in a robot's readings, so an outage is waited out however long it
        // is.
        properties.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE);
        properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, (long) Integer.MAX_VALUE);
        properties.put(ProducerConfig.ACKS_CONFIG, "all");
        properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, "2");
        properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, Integer.toString(128 << 10));
        producer = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
        registering.start();
    }

    List<String> filters() {
        return (vda == null ? Stream.of(readings) : Stream.of(readings, vda.state, vda.visualization))
                .map(RobotTopic::filter)
                .toList();
    }

    void take(Link.Delivery message) {
        RobotTopic topic = (vda == null ? Stream.of(readings) : Stream.of(readings, vda.state, vda.visualization))
                .filter(each -> each.matches(message.topic()))
                .findFirst()
                .orElse(null);
        // An empty message clears a retained one, and a session may still hold the subscriptions of an earlier site
        // file.
        if (topic == null || message.payload().length == 0) {
            message.acknowledge().run();
            return;
        }
        String robotId = null;
        try {
            robotId = topic.robotId(message.topic());
            InputException.require(
                    message.payload().length <= MAX_PAYLOAD_BYTES,
                    Text.format("the payload is over the limit of %,d bytes", MAX_PAYLOAD_BYTES));
            byte[] value = topic.equals(readings)
                    ? checked(robotId, message.payload())
                    : fromVehicle(robotId, message.payload(), vda != null && topic.equals(vda.visualization));
            if (value == null) {
                message.acknowledge().run();
            } else {
                send(site.topics().readings(), robotId, value, message);
            }
        } catch (InputException e) {
            refuse(robotId, e.getMessage(), message);
        }
    }

    /** The job judges the rows, as it does those of any other producer. */
    private static byte[] checked(String robotId, byte[] payload) {
        InputException.require(payload[0] != 0, "not valid JSON: it must be UTF-8");
        for (Cells row : FlatJson.parse(payload, RecordCodec.MAX_ROWS)) {
            String claimed = row.text("robot_id");
            if (claimed != null && !claimed.equals(robotId)) {
                throw new InputException(
                        "robot_id is " + Text.quote(claimed) + ", but the topic is that of " + Text.quote(robotId));
            }
        }
        return payload;
    }

    private static byte @Nullable [] fromVehicle(String robotId, byte[] payload, boolean mayBeOurs) {
        Row row = Vda5050.reading(robotId, payload, mayBeOurs);
        return row == null ? null : FlatJson.write(row);
    }

    private void refuse(@Nullable String robotId, String cause, Link.Delivery message) {
        refusals.accept("Refused a message on " + Text.quote(message.topic()) + ": " + cause);
        Rejection rejection = new Origin(message.topic(), -1, 0, message.payload())
                .reject(robotId, Rejection.Reason.MALFORMED, cause);
        send(
                site.topics().rejected(),
                Objects.requireNonNullElse(robotId, ""),
                rejectionFramer.apply(RecordCodec.encode(
                        rejection, WireSchema.REJECTION, site.output().format())),
                message);
    }

    private void send(String topic, String key, byte[] value, Link.Delivery message) {
        if (failed.isDone()) {
            return;
        }
        var unused = producer.send(
                new ProducerRecord<>(topic, key.getBytes(StandardCharsets.UTF_8), value), (stored, error) -> {
                    if (error instanceof org.apache.kafka.common.errors.RecordTooLargeException) {
                        refusals.accept("Refused a message on " + Text.quote(message.topic())
                                + ": it is too large for Kafka's topic " + topic);
                    } else if (error != null) {
                        failed.complete(new IOException(
                                "Kafka refuses a record for " + topic + ": " + error.getMessage(), error));
                    }
                    if (!failed.isDone()) {
                        message.acknowledge().run();
                    }
                });
    }

    @Override
    public void close() {
        registering.interrupt();
        producer.close(Duration.ofSeconds(3));
    }
}
