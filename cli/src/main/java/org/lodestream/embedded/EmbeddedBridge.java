package org.lodestream.embedded;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.lodestream.mqtt.Bridge;
import org.lodestream.records.InputException;

/** The MQTT bridge on a thread of its own. */
public final class EmbeddedBridge implements AutoCloseable {
    private final CompletableFuture<Boolean> stop = new CompletableFuture<>();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();

    /** Returns once the bridge is ready, and has told its address, or has failed. */
    public EmbeddedBridge(Bridge bridge, Consumer<String> whenReady) {
        CompletableFuture<Boolean> ready = new CompletableFuture<>();
        new Thread(
                        () -> {
                            try {
                                bridge.run(stop, url -> {
                                    whenReady.accept(url);
                                    ready.complete(true);
                                });
                                ended.complete(null);
                            } catch (IOException | InterruptedException | RuntimeException | Error e) {
                                ended.completeExceptionally(e);
                            }
                        },
                        "bridge")
                .start();
        CompletableFuture.anyOf(ready, ended()).join();
    }

    /** Completes when the bridge ends, for whatever reason. */
    public CompletableFuture<?> ended() {
        return ended.exceptionally(failure -> null);
    }

    /** Throws if the bridge failed. */
    @Override
    public void close() throws IOException {
        try {
            stop.complete(true);
            ended.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof InputException mistake) {
                throw mistake;
            } else if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        }
    }
}
