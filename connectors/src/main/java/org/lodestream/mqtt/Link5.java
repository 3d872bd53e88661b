package org.lodestream.mqtt;

import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connection by MQTT 5. The library has no type that the two versions share. */
final class Link5 implements Link {
    /** The most that the protocol allows. Mosquitto 2.0 overruns a lower limit when it has a backlog, which ends the connection. */
    private static final int MAX_UNACKNOWLEDGED = 65_535;

    private final Mqtt5AsyncClient client;
    private final CompletableFuture<Throwable> lost;

    Link5(MqttClientBuilder builder, @Nullable String username, byte[] password, CompletableFuture<Throwable> lost) {
        var own = builder.useMqttVersion5();
        client = (username == null
                        ? own
                        : own.simpleAuth().username(username).password(password).applySimpleAuth())
                .buildAsync();
        this.lost = lost;
    }

    @Override
    public CompletableFuture<Boolean> connect(Consumer<Delivery> listener, Executor executor) {
        client.publishes(
                MqttGlobalPublishFilter.ALL,
                message -> listener.accept(new Delivery(
                        message.getTopic().toString(),
                        message.getPayloadAsBytes(),
                        message.isRetain(),
                        message::acknowledge)),
                executor,
                true);
        return client.connectWith()
                .cleanStart(false)
                .noSessionExpiry()
                .restrictions()
                .receiveMaximum(MAX_UNACKNOWLEDGED)
                .sendTopicAliasMaximum(0)
                .applyRestrictions()
                .keepAlive(KEEP_ALIVE_S)
                .send()
                .thenApply(answer -> answer.isSessionPresent());
    }

    @Override
    public CompletableFuture<?> subscribe(String filter) {
        return client.subscribeWith()
                .topicFilter(filter)
                .qos(MqttQos.AT_LEAST_ONCE)
                .noLocal(true)
                .send();
    }

    @Override
    public CompletableFuture<?> publish(String topic, byte[] payload, boolean isState) {
        return client.publishWith()
                .topic(topic)
                .payload(payload)
                .qos(isState ? MqttQos.AT_MOST_ONCE : MqttQos.AT_LEAST_ONCE)
                .retain(isState)
                .send();
    }

    @Override
    public CompletableFuture<Throwable> lost() {
        return lost;
    }

    @Override
    public void close() {
        client.disconnect()
                .handle((done, failure) -> true)
                .completeOnTimeout(false, 2, TimeUnit.SECONDS)
                .join();
    }
}
