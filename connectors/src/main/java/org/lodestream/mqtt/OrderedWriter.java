package org.lodestream.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.lodestream.kafka.Cluster;

/**
 * Writes records in their order, at least once, however long an outage lasts. A producer that stalls is replaced, since it would wait
 * for ever for a partition that a topic made anew no longer has.
 */
final class OrderedWriter implements AutoCloseable {
    private static final long MAX_WAITING_BYTES = 16 << 20;
    private static final int OVERHEAD_BYTES = 500;
    private static final long PATIENCE_MS = 5000;
    private static final long RETRY_MS = 500;
    private static final long CLOSE_MS = 3000;

    @SuppressWarnings("ArrayRecordComponent")
    private record Entry(String topic, byte[] key, byte[] value, Runnable stored, Runnable tooLarge) {
        int bytes() {
            return OVERHEAD_BYTES + value.length;
        }
    }

    private final Cluster cluster;
    private final Consumer<String> notes;
    private final CompletableFuture<Throwable> failed;
    private final BlockingQueue<Entry> queue = new LinkedBlockingQueue<>();
    private final AtomicLong waitingBytes = new AtomicLong();
    private final Thread thread = new Thread(this::run, "write to Kafka");
    private volatile boolean closing;
    private @Nullable KafkaProducer<byte[], byte[]> producer;

    /** The future is completed if Kafka refuses for good. Nothing is written after that. */
    OrderedWriter(Cluster cluster, Consumer<String> notes, CompletableFuture<Throwable> failed) {
        this.cluster = cluster;
        this.notes = notes;
        this.failed = failed;
        producer = newProducer();
        thread.start();
    }

    private KafkaProducer<byte[], byte[]> newProducer() {
        Properties properties = cluster.writerProperties();
        // To give up on one record and send the next would leave a gap in a robot's readings.
        properties.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE);
        properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE_MS);
        properties.put(ProducerConfig.ACKS_CONFIG, "all");
        properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, "1");
        properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, Integer.toString(128 << 10));
        return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Never blocks. One of the callbacks follows on the writer's thread. */
    void send(String topic, String key, byte[] value, Runnable stored, Runnable tooLarge) {
        Entry entry = new Entry(topic, key.getBytes(UTF_8), value, stored, tooLarge);
        waitingBytes.addAndGet(entry.bytes());
        queue.add(entry);
    }

    /** Whether the caller should send no more for now. */
    boolean isFull() {
        return waitingBytes.get() >= MAX_WAITING_BYTES;
    }

    private void run() {
        try {
            while (!closing || !queue.isEmpty()) {
                Entry first = queue.poll(100, TimeUnit.MILLISECONDS);
                if (first != null) {
                    Deque<Entry> batch = new ArrayDeque<>(List.of(first));
                    queue.drainTo(batch);
                    writePatiently(batch);
                }
            }
        } catch (InterruptedException closed) {
            // What is left has not been acknowledged to its senders.
        } catch (IOException | RuntimeException | Error e) {
            failed.complete(e);
        } finally {
            closeProducer();
        }
    }

    private void writePatiently(Deque<Entry> batch) throws IOException, InterruptedException {
        boolean told = false;
        while (!write(batch)) {
            if (!told) {
                notes.accept("Waiting: the broker at " + cluster.bootstrap() + " takes no records for "
                        + batch.element().topic);
                told = true;
            }
            closeProducer();
            Thread.sleep(RETRY_MS);
        }
        if (told) {
            notes.accept("Writing to " + cluster.bootstrap() + " again");
        }
    }

    /** Removes what is settled, and returns whether that is all. No later batch starts before then, so none can overtake this one. */
    private boolean write(Deque<Entry> batch) throws IOException, InterruptedException {
        try {
            for (Future<?> answer : start(batch)) {
                (isStored(answer) ? batch.element().stored : batch.element().tooLarge).run();
                waitingBytes.addAndGet(-batch.remove().bytes());
            }
            return true;
        } catch (TimeoutException e) {
            return false;
        } catch (ExecutionException | KafkaException e) {
            Throwable cause = e instanceof ExecutionException && e.getCause() != null ? e.getCause() : e;
            // While a broker is away, its name may be unknown, and no producer can be made.
            if (producer == null
                    || cause instanceof RetriableException
                    || cause instanceof OutOfOrderSequenceException) {
                return false;
            }
            throw new IOException(
                    "Kafka refuses a record for " + batch.element().topic + ": " + cause.getMessage(), cause);
        }
    }

    private List<Future<?>> start(Deque<Entry> batch)
            throws ExecutionException, InterruptedException, TimeoutException {
        KafkaProducer<byte[], byte[]> current = producer == null ? newProducer() : producer;
        producer = current;
        // One count serves the whole batch, so that a robot's records in it share their partition and their fate.
        Map<String, Integer> partitions = new HashMap<>();
        List<Future<?>> answers = new ArrayList<>(batch.size());
        for (Entry entry : batch) {
            int count = partitions.computeIfAbsent(
                    entry.topic, topic -> current.partitionsFor(topic).size());
            Future<?> answer = current.send(new ProducerRecord<>(
                    entry.topic, Utils.toPositive(Utils.murmur2(entry.key)) % count, entry.key, entry.value));
            answers.add(answer);
            // A record that the producer could not even queue must not be followed by the next.
            if (answer.isDone()) {
                isStored(answer);
            }
        }
        return answers;
    }

    /** False for a record that is too large. Any other failure is thrown. */
    private static boolean isStored(Future<?> answer)
            throws ExecutionException, InterruptedException, TimeoutException {
        try {
            answer.get(PATIENCE_MS, TimeUnit.MILLISECONDS);
            return true;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RecordTooLargeException) {
                return false;
            }
            throw e;
        }
    }

    private void closeProducer() {
        if (producer != null) {
            producer.close(Duration.ZERO);
            producer = null;
        }
    }

    /** Waits a moment for what has been sent. */
    @Override
    public void close() {
        closing = true;
        try {
            thread.join(CLOSE_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        thread.interrupt();
        if (waitingBytes.get() > 0 && !failed.isDone()) {
            notes.accept(
                    "Warning: some messages had not reached Kafka. None of them was acknowledged, but those of QoS 0 are lost");
        }
    }
}
