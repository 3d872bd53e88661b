package org.lodestream.registry;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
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
    /** An id that was unknown may be given out later. */
    private static final long UNKNOWN_FOR_NS = 2_000_000_000L;

    private record Known(UnaryOperator<byte[]> convert, boolean found, long askedNs) {}

    private interface Call<T> {
        T make() throws IOException, InterruptedException;
    }

    private final RegistryApi api;
    private final Map<Integer, Known> byId = new ConcurrentHashMap<>();

    private Registry(RegistrySettings settings) {
        api = new RegistryApi(settings);
        // A secret that is missing should be said now.
        var unused = api.authorization();
    }

    public static Registry of(RegistrySettings settings) {
        return SHARED.computeIfAbsent(settings, Registry::new);
    }

    /**
     * A record as our decoders take it. One in another format, of an unknown schema or with damaged data stays as it is.
     *
     * @throws IOException if its schema is needed and cannot be had just now
     */
    public byte @Nullable [] unframe(byte @Nullable [] value) throws IOException, InterruptedException {
        int id = ConfluentFrame.schemaId(value);
        if (value == null || id < 0) {
            return value;
        }
        Known known = byId.get(id);
        if (known == null || (!known.found && System.nanoTime() - known.askedNs > UNKNOWN_FOR_NS)) {
            Schema schema = api.schema(id);
            known = new Known(
                    schema == null
                            ? bytes -> bytes
                            : Objects.requireNonNullElse(
                                    ConfluentFrame.unframer(schema), bytes -> toJson(schema, bytes)),
                    schema != null,
                    System.nanoTime());
            if (byId.size() >= MAX_SCHEMAS) {
                byId.values().removeIf(each -> !each.found);
            }
            byId.put(id, known);
        }
        return known.convert.apply(value);
    }

    /** The same, waiting out any outage. */
    public byte @Nullable [] unframePatiently(byte @Nullable [] value, Consumer<String> waiting) {
        return value == null ? null : patiently(() -> requireNonNull(unframe(value)), waiting);
    }

    /** Frames records of one schema for a topic. The first registers the schema, and waits out any outage to do so. */
    public UnaryOperator<byte[]> framer(String topic, Consumer<String> waiting) {
        AtomicInteger id = new AtomicInteger(-1);
        return record -> {
            if (id.get() < 0) {
                id.set(patiently(() -> api.register(topic + "-value", ConfluentFrame.schemaOf(record)), waiting));
            }
            return ConfluentFrame.frame(record, id.get());
        };
    }

    private static byte[] toJson(Schema schema, byte[] framed) {
        try {
            return ConfluentFrame.foreignRows(schema, framed).stream()
                    .map(row -> new String(FlatJson.write(row), StandardCharsets.UTF_8))
                    .collect(Collectors.joining(",", "[", "]"))
                    .getBytes(StandardCharsets.UTF_8);
        } catch (InputException damaged) {
            return framed;
        }
    }

    private static <T> T patiently(Call<T> call, Consumer<String> waiting) {
        try {
            for (int tries = 0; ; tries++) {
                try {
                    return call.make();
                } catch (IOException e) {
                    if (tries % 60 == 0) {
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
