package org.lodestream.registry;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.lodestream.avro.ConfluentFrame;
import org.lodestream.flat.FlatJson;
import org.lodestream.records.InputException;
import org.lodestream.site.RegistrySettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Converts between Confluent's wire format and our own at the edge, so that nothing else need know of it. Threads share it. */
public final class Registry {
    private static final Logger LOG = LoggerFactory.getLogger(Registry.class);
    private static final Map<RegistrySettings, Registry> SHARED = new ConcurrentHashMap<>();
    private static final long RETRY_MS = 1000;
    private static final int MAX_SCHEMAS = 1000;
    /** Long enough for a registry that is well, and too short to hold up the records that do not need it. */
    private static final long FIRST_WAIT_MS = 200;

    /** A call that may find the registry away. */
    public interface Call<T> {
        T make() throws IOException, InterruptedException;
    }

    /** The header is that of our own encoding, if the schema is one of ours. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Known(Schema schema, byte @Nullable [] ownHeader) {}

    /**
     * @param obstacle what to say while the question is open
     * @param failedNs when a reader first saw that it had failed, or 0. Until then it is not asked again, however slow the answer was
     */
    private record Lookup(CompletableFuture<Known> answer, long askedNs, String obstacle, AtomicLong failedNs) {}

    private final RegistryApi api;
    private final Map<String, Lookup> byPath = new ConcurrentHashMap<>();
    private final ExecutorService askers = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "ask the registry");
        thread.setDaemon(true);
        return thread;
    });
    private final Map<String, String> writersObstacles = new ConcurrentHashMap<>();

    private Registry(RegistrySettings settings) {
        api = new RegistryApi(settings);
        // A secret that is missing should be said now.
        var unused = api.authorization();
    }

    public static Registry of(RegistrySettings settings) {
        return SHARED.computeIfAbsent(settings, Registry::new);
    }

    /**
     * A record's value as our decoders take it. Throws {@link InputException} if it never can be.
     *
     * @throws IOException if its schema cannot be had just now, without waiting long for that
     */
    public byte[] unframe(SchemaId id, byte[] value) throws IOException, InterruptedException {
        Known known = lookUp(id);
        if (known.ownHeader != null) {
            int dataBytes = value.length - id.dataFrom();
            return ByteBuffer.allocate(known.ownHeader.length + dataBytes)
                    .put(known.ownHeader)
                    .put(value, id.dataFrom(), dataBytes)
                    .array();
        }
        try {
            return ConfluentFrame.foreignRows(known.schema, value, id.dataFrom()).stream()
                    .map(row -> new String(FlatJson.write(row), StandardCharsets.UTF_8))
                    .collect(Collectors.joining(",", "[", "]"))
                    .getBytes(StandardCharsets.UTF_8);
        } catch (InputException e) {
            throw new InputException("the record cannot be read with its " + id.name() + ": " + e.getMessage(), e);
        }
    }

    private Known lookUp(SchemaId id) throws IOException, InterruptedException {
        Lookup lookup = byPath.get(id.path());
        // An id that was unknown may be given out later, and one that was forbidden may be allowed.
        if (lookup == null || (lookup.failedNs.get() != 0 && ageMs(lookup.failedNs.get()) > RETRY_MS)) {
            if (byPath.size() >= MAX_SCHEMAS) {
                byPath.values().removeIf(each -> each.answer.isCompletedExceptionally());
            }
            lookup = new Lookup(
                    ask(id), System.nanoTime(), lookup == null ? api.silence() : obstacleOf(lookup), new AtomicLong());
            byPath.put(id.path(), lookup);
        }
        try {
            return lookup.answer.get(FIRST_WAIT_MS - ageMs(lookup.askedNs), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new IOException(lookup.obstacle, e);
        } catch (ExecutionException e) {
            lookup.failedNs.compareAndSet(0, System.nanoTime());
            if (e.getCause() instanceof InputException unusable) {
                throw unusable;
            }
            throw new IOException(obstacleOf(lookup), e);
        }
    }

    private static long ageMs(long sinceNs) {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - sinceNs);
    }

    private String obstacleOf(Lookup failed) {
        return failed.answer
                .handle((known, failure) -> failure instanceof IOException ? failure.getMessage() : api.silence())
                .join();
    }

    private CompletableFuture<Known> ask(SchemaId id) {
        CompletableFuture<Known> answer = new CompletableFuture<>();
        askers.execute(() -> {
            try {
                Schema schema = api.schema(id);
                answer.complete(new Known(schema, ConfluentFrame.ownHeader(schema)));
            } catch (IOException | InterruptedException | RuntimeException e) {
                answer.completeExceptionally(e);
            }
        });
        return answer;
    }

    /** Frames records of one schema for a topic. The first registers the schema, and waits out any outage to do so. */
    public UnaryOperator<byte[]> framer(String topic, Consumer<String> waiting) {
        AtomicInteger id = new AtomicInteger(-1);
        return record -> {
            if (id.get() < 0) {
                try {
                    id.set(patiently(() -> register(topic, record), waiting));
                } finally {
                    writersObstacles.remove(topic);
                }
            }
            return ConfluentFrame.frame(record, id.get());
        };
    }

    private int register(String topic, byte[] record) throws IOException, InterruptedException {
        try {
            return api.register(topic + "-value", ConfluentFrame.schemaOf(record));
        } catch (IOException e) {
            writersObstacles.put(topic, "nothing is written to " + topic + " while " + e.getMessage());
            throw e;
        }
    }

    /** Why a writer in this process is waiting for the registry, if one is. */
    public Optional<String> writersObstacle() {
        return writersObstacles.values().stream().sorted().findFirst();
    }

    /** Waits out any outage, and says so. */
    public static <T> T patiently(Call<T> call, Consumer<String> waiting) {
        try {
            for (int tries = 0; ; tries++) {
                try {
                    return call.make();
                } catch (IOException e) {
                    if (tries % 60 == 1) {
                        LOG.warn("Waiting: {}", e.getMessage());
                        waiting.accept("Waiting: " + e.getMessage());
                    }
                    Thread.sleep(RETRY_MS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UncheckedIOException(new InterruptedIOException("stopped while waiting for the registry"));
        }
    }
}
