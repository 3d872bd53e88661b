package org.lodestream.mqtt;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The bridge's MQTT side: a client of someone's broker, or an endpoint that robots connect to themselves. */
interface Transport {
    /** Feeds the inbound until the end. It tells its address once robots may send. */
    void serve(CompletableFuture<?> ended, Consumer<String> ready) throws IOException, InterruptedException;

    /** Returns once the messages are handed over, so that a slow MQTT side holds the records back in Kafka. Threads share it. */
    void publish(List<Message> messages) throws InterruptedException;
}
