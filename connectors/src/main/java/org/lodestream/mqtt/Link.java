package org.lodestream.mqtt;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** One connection to an MQTT broker. It is never mended: a lost one is replaced, and the broker then sends again what was not acknowledged. */
public interface Link extends AutoCloseable {
    int KEEP_ALIVE_S = 20;

    /** A retained message is an old one, which the broker sends to each new subscription. */
    @SuppressWarnings("ArrayRecordComponent")
    record Delivery(String topic, byte[] payload, boolean retained, Runnable acknowledge) {}

    /** Completes with whether the broker had kept this client's session. The listener is called in order, on the executor. */
    CompletableFuture<Boolean> connect(Consumer<Delivery> listener, Executor executor);

    /** At least once. Fails if the broker refuses. */
    CompletableFuture<?> subscribe(String filter);

    /** A state is sent at most once and retained, since only the newest matters. Anything else is sent at least once. */
    CompletableFuture<?> publish(String topic, byte[] payload, boolean isState);

    /** Completes with the cause when the connection ends. */
    CompletableFuture<Throwable> lost();

    @Override
    void close();
}
