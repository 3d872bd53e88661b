package org.lodestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Encoding;
import org.lodestream.records.Row;

/** Sends rows to the readings topic, keyed by robot id and gathered into batches. */
public final class ReadingsSender implements AutoCloseable {
    private final KafkaProducer<byte[], byte[]> producer;
    private final String topic;
    private final Encoding encoding;
    private final int rowsPerRecord;
    private final Map<String, List<Row>> unsent = new LinkedHashMap<>();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    public ReadingsSender(Cluster cluster, String topic, Encoding encoding, int rowsPerRecord) {
        Properties properties = cluster.clientProperties();
        properties.setProperty(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        producer = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
        this.topic = topic;
        this.encoding = encoding;
        this.rowsPerRecord = rowsPerRecord;
    }

    public void send(String robotId, Row row) {
        List<Row> rows = unsent.computeIfAbsent(robotId, id -> new ArrayList<>());
        rows.add(row);
        if (rows.size() >= rowsPerRecord) {
            sendRecord(robotId, unsent.remove(robotId));
        }
    }

    /** Returns once the broker has every row, and throws if it refused any. */
    public void flush() {
        unsent.forEach(this::sendRecord);
        unsent.clear();
        producer.flush();
        throwIfFailed();
    }

    private void sendRecord(String robotId, List<Row> rows) {
        throwIfFailed();
        // The record is stamped with the time of sending: a broker refuses timestamps far from its own clock.
        var unused = producer.send(
                new ProducerRecord<>(topic, robotId.getBytes(UTF_8), RecordCodec.encode(robotId, rows, encoding)),
                (metadata, error) -> failure.compareAndSet(null, error));
    }

    private void throwIfFailed() {
        Exception error = failure.get();
        if (error != null) {
            throw new UncheckedIOException(
                    "cannot send to " + topic + ": " + error.getMessage(), new IOException(error));
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
    }
}
