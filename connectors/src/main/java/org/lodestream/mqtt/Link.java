package org.lodestream.mqtt;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.mqtt.MqttConnAckMessage;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttProperties;
import io.netty.handler.codec.mqtt.MqttProperties.MqttPropertyType;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.codec.mqtt.MqttReasonCodeAndPropertiesVariableHeader;
import io.netty.handler.codec.mqtt.MqttReasonCodes;
import io.netty.handler.codec.mqtt.MqttSubAckMessage;
import io.netty.handler.codec.mqtt.MqttSubscriptionOption;
import io.netty.handler.codec.mqtt.MqttVersion;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.timeout.IdleState;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import org.lodestream.site.Secret;

/** One connection to an MQTT broker. It is never mended: a lost one is replaced, and the broker then sends again what was not acknowledged. */
final class Link extends SimpleChannelInboundHandler<Object> implements AutoCloseable {
    private static final int KEEP_ALIVE_S = 20;
    private static final int PING_EVERY_S = 5;
    private static final int TIMEOUT_MS = 10_000;

    /** By MQTT 3.1.1, Mosquitto has only 20 on their way. The bytes are bounded by not reading them. */
    private static final int MAX_UNACKNOWLEDGED = 20_000;

    /** The broker does not let this client in, or not to a topic. */
    static final class Denied extends IOException {
        private static final long serialVersionUID = 1;

        Denied(String cause) {
            super(cause);
        }
    }

    private final Channel channel;
    private final boolean version5;
    private final Inbound inbound;
    private final Predicate<Message> intercepted;
    private final SendWindow sending = new SendWindow();
    private final Map<Integer, CompletableFuture<Integer>> subscribing = new HashMap<>();
    private final CompletableFuture<Boolean> connected = new CompletableFuture<>();
    private final CompletableFuture<Throwable> lost = new CompletableFuture<>();
    private @Nullable ReceiveWindow receiving;
    private MqttProperties limits = MqttProperties.NO_PROPERTIES;
    private int subscriptions;
    private volatile boolean lostWhileSending;

    /** Starts to connect. Messages go to the inbound, except for those that the predicate takes for itself. */
    Link(
            Broker broker,
            String clientId,
            boolean version5,
            EventLoop loop,
            Inbound inbound,
            Predicate<Message> intercepted) {
        this.version5 = version5;
        this.inbound = inbound;
        this.intercepted = intercepted;
        MqttMessage connect = connectPacket(broker, clientId);
        SSLEngine tls = broker.tlsEngine();
        channel = new NioSocketChannel();
        if (tls != null) {
            channel.pipeline().addLast(new SslHandler(tls));
        }
        channel.pipeline().addLast(new IdleStateHandler(TIMEOUT_MS / 1000, PING_EVERY_S, 0));
        PublishDecoder decoder = new PublishDecoder();
        decoder.setVersion5(version5);
        decoder.install(channel);
        channel.pipeline().addLast(this);
        new Bootstrap()
                .group(loop)
                .channelFactory((ChannelFactory<Channel>) () -> channel)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, TIMEOUT_MS)
                .handler(new ChannelInboundHandlerAdapter())
                .connect(broker.host(), broker.port())
                .addListener(outcome -> {
                    if (outcome.isSuccess()) {
                        write(connect);
                    } else {
                        end(outcome.cause());
                    }
                });
    }

    private MqttMessage connectPacket(Broker broker, String clientId) {
        MqttProperties properties = new MqttProperties();
        Packets.put(properties, MqttPropertyType.SESSION_EXPIRY_INTERVAL, Packets.NEVER);
        Packets.put(properties, MqttPropertyType.RECEIVE_MAXIMUM, MAX_UNACKNOWLEDGED);
        var connect = MqttMessageBuilders.connect()
                .protocolVersion(version5 ? MqttVersion.MQTT_5 : MqttVersion.MQTT_3_1_1)
                .clientId(clientId)
                .cleanSession(false)
                .keepAlive(KEEP_ALIVE_S)
                .properties(properties);
        if (broker.login().username() != null) {
            Secret secret = broker.login().password();
            connect.username(broker.login().username())
                    .password((secret == null ? "" : secret.reveal()).getBytes(StandardCharsets.UTF_8));
        }
        return connect.build();
    }

    /** Completes with whether the broker had kept this client's session. */
    CompletableFuture<Boolean> connected() {
        return connected;
    }

    /** Completes with the cause when the connection ends. */
    CompletableFuture<Throwable> lost() {
        return lost;
    }

    boolean wasLostWhileSending() {
        return lostWhileSending;
    }

    /** Once connected. */
    boolean retains() {
        return Packets.number(limits, MqttPropertyType.RETAIN_AVAILABLE, 1) == 1;
    }

    /** Completes with the QoS that the broker grants, or fails as {@link Denied}. */
    CompletableFuture<Integer> subscribe(String filter, int qos) {
        CompletableFuture<Integer> answer = new CompletableFuture<>();
        channel.eventLoop().execute(() -> {
            int id = SendWindow.MAX_PACKET_ID + 1 + Math.floorMod(subscriptions++, 1000);
            subscribing.put(id, answer);
            if (lost.isDone()) {
                answer.completeExceptionally(lost.join());
            }
            write(MqttMessageBuilders.subscribe()
                    .messageId(id)
                    .addSubscription(
                            filter,
                            new MqttSubscriptionOption(
                                    MqttQoS.valueOf(qos),
                                    version5,
                                    false,
                                    MqttSubscriptionOption.RetainedHandlingPolicy.SEND_AT_SUBSCRIBE))
                    .build());
        });
        return answer.thenCompose(code -> code < 0x80
                ? CompletableFuture.completedFuture(code)
                : CompletableFuture.failedFuture(new Denied("it refuses the subscription to " + filter)));
    }

    /** Each future is that of {@link SendWindow#send}. A message is lowered to what the broker says that it can do. */
    List<CompletableFuture<Boolean>> publish(List<Message> messages) {
        int maxQos = (int) Packets.number(limits, MqttPropertyType.MAXIMUM_QOS, 1);
        return CompletableFuture.supplyAsync(
                        () -> messages.stream()
                                .map(each -> sending.send(
                                        each.with(Math.min(each.qos(), maxQos), each.retain() && retains())))
                                .toList(),
                        channel.eventLoop())
                .join();
    }

    /** Returns when each message has its answer, or the connection is lost. */
    void awaitAll(List<CompletableFuture<Boolean>> answers) throws InterruptedException {
        try {
            CompletableFuture.anyOf(lost, CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new)))
                    .get();
        } catch (ExecutionException declined) {
            // Its own future tells which message that was.
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Object packet) {
        if (packet instanceof Received received && receiving != null) {
            // A session that goes on has had each retained message already.
            if (intercepted.test(received.message()) || (received.message().retain() && connected.join())) {
                receiving.pass(received);
            } else {
                receiving.store(received);
            }
        } else if (packet instanceof MqttMessage control) {
            if (control.decoderResult().isFailure()) {
                end(control.decoderResult().cause());
                return;
            }
            switch (control.fixedHeader().messageType()) {
                case CONNACK -> accept((MqttConnAckMessage) control);
                case PUBACK -> sending.acknowledge(control);
                case SUBACK -> {
                    CompletableFuture<Integer> answer = subscribing.remove(Packets.idOf(control));
                    if (answer != null) {
                        answer.complete(((MqttSubAckMessage) control)
                                .payload()
                                .reasonCodes()
                                .get(0));
                    }
                }
                case DISCONNECT ->
                    end(new IOException(
                            control.variableHeader() instanceof MqttReasonCodeAndPropertiesVariableHeader why
                                    ? "the broker says: "
                                            + inWords(MqttReasonCodes.Disconnect.valueOf(why.reasonCode()))
                                    : "the broker closed it"));
                default -> {}
            }
        }
    }

    private void accept(MqttConnAckMessage answer) {
        MqttConnectReturnCode code = answer.variableHeader().connectReturnCode();
        if (code == MqttConnectReturnCode.CONNECTION_ACCEPTED) {
            limits = answer.variableHeader().properties();
            sending.attach(channel, limits);
            receiving = new ReceiveWindow(channel, inbound, Long.MAX_VALUE);
            receiving.pauseIfFull();
            connected.complete(answer.variableHeader().isSessionPresent());
        } else {
            end(
                    code.name().matches(".*(NOT_AUTHORIZED|PASSWORD|BANNED|IDENTIFIER).*")
                            ? new Denied(inWords(code))
                            : new IOException(inWords(code)));
        }
    }

    private static String inWords(Enum<?> code) {
        return code.name().replaceFirst("_5$", "").replace('_', ' ').toLowerCase(Locale.ROOT);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof IdleStateEvent idle) {
            boolean silent = idle.state() == IdleState.READER_IDLE;
            // Poses need no answer, so a busy link may hear nothing until it asks.
            if (silent
                    && (!connected.isDone()
                            || (!idle.isFirst() && channel.config().isAutoRead()))) {
                end(new IOException("the broker does not answer"));
            } else if (connected.isDone()) {
                write(MqttMessage.PINGREQ);
            }
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        end(new IOException("the broker closed it"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        inbound.abortIfFatal(cause);
        end(cause);
    }

    private void write(MqttMessage packet) {
        var unused = channel.writeAndFlush(packet);
    }

    private void end(Throwable cause) {
        lostWhileSending = !sending.unacknowledged().isEmpty();
        lost.complete(cause);
        connected.completeExceptionally(cause);
        subscribing.values().forEach(answer -> answer.completeExceptionally(cause));
        var unused = channel.close();
    }

    @Override
    public void close() {
        channel.writeAndFlush(MqttMessage.DISCONNECT).awaitUninterruptibly(2, TimeUnit.SECONDS);
        channel.close().awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
}
