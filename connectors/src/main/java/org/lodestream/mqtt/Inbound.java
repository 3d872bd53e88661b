package org.lodestream.mqtt;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.avro.WireSchema;
import org.lodestream.flat.FlatJson;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Origin;
import org.lodestream.records.Rejection;
import org.lodestream.records.Text;
import org.lodestream.site.Site;

/** Takes robots' messages to Kafka in their order, and tells of each once Kafka has it, or has its rejection. It never blocks. */
final class Inbound implements AutoCloseable {
    /** With its key, this fits Kafka's default limit. */
    private static final int MAX_PAYLOAD_BYTES = 1_000_000;

    private final Site site;
    private final RobotTopic readings;
    private final List<RobotTopic> topics;
    private final @Nullable VdaReadings vda;
    private final OrderedWriter writer;
    /** A registry that is away must not hold up the readings, so rejections go in our own format until it has their schema. */
    private volatile UnaryOperator<byte[]> rejectionFramer = UnaryOperator.identity();

    private final Thread registering;
    private final Consumer<String> refusals;
    private final CompletableFuture<Throwable> failed;

    /** The future is completed if Kafka refuses for good. Nothing is acknowledged after that. */
    Inbound(
            Site site,
            Cluster kafka,
            @Nullable VdaReadings vda,
            Consumer<String> notes,
            CompletableFuture<Throwable> failed) {
        this.site = site;
        this.vda = vda;
        this.failed = failed;
        refusals = new LimitedNotes(notes, "only in " + site.topics().rejected());
        readings = RobotTopic.of(site.mqtt().readingsTopic());
        topics = vda == null ? List.of(readings) : List.of(readings, vda.state, vda.visualization, vda.instantActions);
        UnaryOperator<byte[]> framer =
                kafka.framer(site.topics().rejected(), site.output().format(), notes);
        registering = new Thread(
                () -> {
                    try {
                        var unused =
                                framer.apply(encode(Origin.line("", 0).reject(null, Rejection.Reason.MALFORMED, "")));
                        rejectionFramer = framer;
                    } catch (InputException | UncheckedIOException e) {
                        notes.accept("Warning: " + e.getMessage());
                    }
                },
                "register");
        writer = new OrderedWriter(kafka, notes, failed);
        registering.start();
    }

    /** Those that the bridge cannot do without. */
    List<String> filters() {
        return topics.stream()
                .map(RobotTopic::filter)
                .filter(each -> !optionalFilters().contains(each))
                .toList();
    }

    List<String> optionalFilters() {
        return Stream.ofNullable(vda).map(each -> each.instantActions.filter()).toList();
    }

    boolean takes(String topic) {
        return topics.stream().anyMatch(each -> each.matches(topic));
    }

    /** Whether senders should be held back. */
    boolean isFull() {
        return writer.isFull();
    }

    /** Ends the bridge for a failure of the process, such as a full heap, which a new connection would not mend. */
    void abortIfFatal(Throwable failure) {
        if (failure instanceof Error) {
            failed.complete(failure);
        }
    }

    /** The callback may come on any thread. */
    void take(Received received, Runnable stored) {
        Message message = received.message();
        RobotTopic topic = topics.stream()
                .filter(each -> each.matches(message.topic()))
                .findFirst()
                .orElse(null);
        // An empty message clears a retained one, and a session may hold the subscriptions of an earlier site file.
        if (topic == null || (message.payload().length == 0 && !received.truncated())) {
            stored.run();
            return;
        }
        String robotId = null;
        try {
            robotId = topic.robotId(message.topic());
            if (received.truncated() || message.payload().length > MAX_PAYLOAD_BYTES) {
                throw new InputException(Text.format("the payload is over the limit of %,d bytes", MAX_PAYLOAD_BYTES));
            }
            byte[] value = vda == null || topic.equals(readings)
                    ? checked(robotId, message.payload())
                    : vda.reading(topic, robotId, message);
            if (value == null) {
                stored.run();
            } else {
                send(robotId, value, message.topic(), stored);
            }
        } catch (InputException e) {
            refuse(robotId, e.getMessage(), new Origin(message.topic(), -1, 0, message.payload()), stored);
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

    private void send(String robotId, byte[] value, String mqttTopic, Runnable stored) {
        String topic = site.topics().readings();
        writer.send(
                topic,
                robotId,
                value,
                stored,
                () -> refuse(
                        robotId,
                        "it is too large for Kafka's topic " + topic,
                        new Origin(mqttTopic, -1, 0, value),
                        stored));
    }

    /** If Kafka finds the rejection too large, it goes without the payload. */
    private void refuse(@Nullable String robotId, String cause, Origin origin, Runnable stored) {
        refusals.accept("Refused a message on " + Text.quote(origin.topic()) + ": " + cause);
        sendRejection(
                origin.reject(robotId, Rejection.Reason.MALFORMED, cause),
                stored,
                () -> sendRejection(
                        origin.withoutBytes().reject(robotId, Rejection.Reason.MALFORMED, cause), stored, stored));
    }

    private void sendRejection(Rejection rejection, Runnable stored, Runnable tooLarge) {
        writer.send(
                site.topics().rejected(),
                Objects.requireNonNullElse(rejection.robotId(), ""),
                rejectionFramer.apply(encode(rejection)),
                stored,
                tooLarge);
    }

    private byte[] encode(Rejection rejection) {
        return RecordCodec.encode(rejection, WireSchema.REJECTION, site.output().format());
    }

    @Override
    public void close() {
        registering.interrupt();
        writer.close();
    }
}
