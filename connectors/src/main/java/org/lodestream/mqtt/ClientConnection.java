package org.lodestream.mqtt;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.mqtt.MqttConnectMessage;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttConnectVariableHeader;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttMessageType;
import io.netty.handler.codec.mqtt.MqttProperties;
import io.netty.handler.codec.mqtt.MqttProperties.MqttPropertyType;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.codec.mqtt.MqttReasonCodeAndPropertiesVariableHeader;
import io.netty.handler.codec.mqtt.MqttReasonCodes;
import io.netty.handler.codec.mqtt.MqttSubscribeMessage;
import io.netty.handler.codec.mqtt.MqttSubscriptionOption;
import io.netty.handler.codec.mqtt.MqttSubscriptionOption.RetainedHandlingPolicy;
import io.netty.handler.codec.mqtt.MqttTopicSubscription;
import io.netty.handler.codec.mqtt.MqttUnsubscribeMessage;
import io.netty.handler.codec.mqtt.MqttVersion;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lodestream.mqtt.Session.Subscription;
import org.lodestream.records.Text;

/** The endpoint's side of one client's connection, by MQTT 3.1, 3.1.1 or 5. */
final class ClientConnection extends SimpleChannelInboundHandler<Object> {
    /** One client's share of what may wait for Kafka, so that a flood holds back only its sender. */
    private static final long MAX_WAITING_BYTES = 1 << 20;

    private static final int CONNECT_WITHIN_S = 20;
    private static final String IDLE = "idle";

    private final Channel channel;
    private final Router router;
    private final Inbound inbound;
    private final Consumer<String> notes;
    private final PublishDecoder decoder = new PublishDecoder();
    private final ReceiveWindow receiving;
    private @Nullable Session session;
    private @Nullable Message will;
    private boolean version5;

    private ClientConnection(Channel channel, Router router, Inbound inbound, Consumer<String> notes) {
        this.channel = channel;
        this.router = router;
        this.inbound = inbound;
        this.notes = notes;
        receiving = new ReceiveWindow(channel, inbound, MAX_WAITING_BYTES);
    }

    static void serve(Channel channel, Router router, Inbound inbound, Consumer<String> notes) {
        ClientConnection connection = new ClientConnection(channel, router, inbound, notes);
        channel.pipeline().addLast(IDLE, new IdleStateHandler(CONNECT_WITHIN_S, 0, 0));
        connection.decoder.install(channel);
        channel.pipeline().addLast(connection);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Object packet) {
        if (packet instanceof MqttMessage control && control.decoderResult().isFailure()) {
            throw new DecoderException(control.decoderResult().cause());
        } else if (session == null && packet instanceof MqttConnectMessage connect) {
            connect(connect);
        } else if (session == null) {
            throw new DecoderException("its first packet is no CONNECT");
        } else if (packet instanceof Received received) {
            publish(received, session);
        } else {
            answer((MqttMessage) packet, session);
        }
    }

    private void connect(MqttConnectMessage packet) {
        MqttConnectVariableHeader header = packet.variableHeader();
        version5 = header.version() == MqttVersion.MQTT_5.protocolLevel();
        decoder.setVersion5(version5);
        channel.pipeline()
                .replace(
                        IDLE,
                        IDLE,
                        new IdleStateHandler(header.keepAliveTimeSeconds() * 1500L, 0, 0, TimeUnit.MILLISECONDS));
        if (header.isWillFlag() && TopicRules.isName(packet.payload().willTopic())) {
            will = new Message(
                    packet.payload().willTopic(),
                    packet.payload().willMessageInBytes(),
                    header.willQos(),
                    header.isWillRetain());
        }
        MqttProperties abilities = new MqttProperties();
        Packets.put(abilities, MqttPropertyType.SHARED_SUBSCRIPTION_AVAILABLE, 0);
        Packets.put(abilities, MqttPropertyType.SUBSCRIPTION_IDENTIFIER_AVAILABLE, 0);
        String clientId = packet.payload().clientIdentifier();
        boolean lasting = version5
                ? Packets.number(header.properties(), MqttPropertyType.SESSION_EXPIRY_INTERVAL, 0) > 0
                : !header.isCleanSession() && !clientId.isEmpty();
        if (lasting) {
            Packets.put(abilities, MqttPropertyType.SESSION_EXPIRY_INTERVAL, Packets.NEVER);
        }
        if (clientId.isEmpty()) {
            clientId = UUID.randomUUID().toString();
            abilities.add(
                    new MqttProperties.StringProperty(MqttPropertyType.ASSIGNED_CLIENT_IDENTIFIER.value(), clientId));
        }
        Channel earlier = router.channelOf(clientId);
        if (earlier != null) {
            earlier.pipeline().get(ClientConnection.class).close(MqttReasonCodes.Disconnect.SESSION_TAKEN_OVER);
        }
        session = router.open(clientId, header.isCleanSession(), lasting);
        write(MqttMessageBuilders.connAck()
                .returnCode(MqttConnectReturnCode.CONNECTION_ACCEPTED)
                .sessionPresent(!session.subscriptions.isEmpty())
                .properties(abilities)
                .build());
        session.channel = channel;
        session.sending.attach(channel, header.properties());
        // Not before, so that a robot which keeps reconnecting during an outage closes its earlier connections.
        receiving.pauseIfFull();
    }

    private void publish(Received received, Session sender) {
        Message message = received.message();
        boolean repeat = message.qos() == 2 && !sender.unreleased.add(received.packetId());
        boolean sound = !received.truncated() && TopicRules.isName(message.topic());
        if (sound && !repeat) {
            router.route(message, sender);
        }
        // A repeat is stored again, since the first may still be on its way. The job drops what comes twice.
        if (inbound.takes(message.topic())) {
            // It is live, also if it is to be retained for others.
            receiving.store(
                    new Received(message.with(message.qos(), false), received.packetId(), received.truncated()));
            return;
        }
        if (!sound) {
            notes.accept("Refused a message on " + Text.quote(message.topic()) + ": "
                    + (received.truncated()
                            ? "it is over the limit of " + (PublishDecoder.MAX_PACKET_BYTES >> 20) + " MB"
                            : "MQTT does not allow that topic"));
        }
        receiving.pass(received);
    }

    private void answer(MqttMessage packet, Session own) {
        switch (packet.fixedHeader().messageType()) {
            case PUBACK -> own.sending.acknowledge(packet);
            case PUBREL -> {
                own.unreleased.remove(Packets.idOf(packet));
                write(Packets.reply(MqttMessageType.PUBCOMP, Packets.idOf(packet)));
            }
            case SUBSCRIBE -> subscribe((MqttSubscribeMessage) packet, own);
            case UNSUBSCRIBE -> unsubscribe((MqttUnsubscribeMessage) packet, own);
            case PINGREQ -> write(MqttMessage.PINGRESP);
            case DISCONNECT -> {
                boolean wantsWill = packet.variableHeader() instanceof MqttReasonCodeAndPropertiesVariableHeader why
                        && why.reasonCode() != 0;
                will = wantsWill ? will : null;
                var unused = channel.close();
            }
            default ->
                throw new DecoderException("it sent " + packet.fixedHeader().messageType() + " out of turn");
        }
    }

    private void subscribe(MqttSubscribeMessage packet, Session own) {
        var granted = MqttMessageBuilders.subAck().packetId(Packets.idOf(packet));
        List<Subscription> wantRetained = new ArrayList<>();
        for (MqttTopicSubscription asked : packet.payload().topicSubscriptions()) {
            String filter = asked.topicFilter();
            if (!TopicRules.isFilter(filter) || filter.startsWith("$share/")) {
                granted.addGrantedQos(MqttQoS.FAILURE);
                continue;
            }
            MqttSubscriptionOption option = asked.option();
            Subscription subscription = new Subscription(
                    filter, Math.min(1, option.qos().value()), option.isNoLocal(), option.isRetainAsPublished());
            if (option.retainHandling() == RetainedHandlingPolicy.SEND_AT_SUBSCRIBE
                    || (option.retainHandling() == RetainedHandlingPolicy.SEND_AT_SUBSCRIBE_IF_NOT_YET_EXISTS
                            && !own.subscriptions.containsKey(filter))) {
                wantRetained.add(subscription);
            }
            router.subscribe(own, subscription);
            granted.addGrantedQos(MqttQoS.valueOf(subscription.qos()));
        }
        write(granted.build());
        wantRetained.forEach(subscription -> router.sendRetained(own, subscription));
    }

    private void unsubscribe(MqttUnsubscribeMessage packet, Session own) {
        var answer = MqttMessageBuilders.unsubAck().packetId(Packets.idOf(packet));
        for (String filter : packet.payload().topics()) {
            router.unsubscribe(own, filter);
            if (version5) {
                answer.addReasonCode(MqttReasonCodes.UnsubAck.SUCCESS.byteValue());
            }
        }
        write(answer.build());
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        // A client that is being held back is not silent.
        if (event instanceof IdleStateEvent && channel.config().isAutoRead()) {
            close(MqttReasonCodes.Disconnect.KEEP_ALIVE_TIMEOUT);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        inbound.abortIfFatal(cause);
        if (!(cause instanceof IOException) && channel.isActive()) {
            notes.accept("Closed the connection of "
                    + (session == null ? "an MQTT client" : "the MQTT client " + Text.quote(session.clientId)) + ": "
                    + Text.quote(String.valueOf(
                            Objects.requireNonNullElse(cause.getCause(), cause).getMessage())));
        }
        close(MqttReasonCodes.Disconnect.MALFORMED_PACKET);
    }

    private void close(MqttReasonCodes.Disconnect reason) {
        if (version5) {
            write(MqttMessageBuilders.disconnect()
                    .reasonCode(reason.byteValue())
                    .build());
        }
        var unused = channel.close();
        leave();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        leave();
    }

    /** At once when it is taken over, so that its will comes before whatever the new connection sends. */
    private void leave() {
        if (session != null) {
            router.leave(session, channel);
        }
        if (will != null) {
            router.route(will, null);
            inbound.take(new Received(will, 0, false), () -> {});
            will = null;
        }
    }

    private void write(MqttMessage packet) {
        var unused = channel.writeAndFlush(packet);
    }
}
