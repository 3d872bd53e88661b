package org.lodestream.mqtt;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttProperties;
import io.netty.handler.codec.mqtt.MqttProperties.MqttPropertyType;
import io.netty.handler.codec.mqtt.MqttPubReplyMessageVariableHeader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Text;

/** Sends messages in order, within the peer's limits, and keeps those of QoS 1 until they are acknowledged. It lives on the event loop. */
final class SendWindow {
    static final int MAX_IN_FLIGHT = 100;

    /** The higher ids are left for subscriptions. */
    static final int MAX_PACKET_ID = 60_000;

    private static final int MAX_HEADER_BYTES = 10;

    private record Entry(Message message, CompletableFuture<Boolean> sent) {}

    private final Deque<Entry> waiting = new ArrayDeque<>();
    private final Map<Integer, Entry> inFlight = new LinkedHashMap<>();
    private @Nullable Channel channel;
    private long maxInFlight;
    private long maxPacketBytes;
    private long heldBytes;
    private int packetId;

    /** The properties are those of the peer's CONNECT or CONNACK. What an earlier connection left in doubt is sent again. */
    void attach(Channel connected, MqttProperties limits) {
        channel = connected;
        maxInFlight = Math.min(MAX_IN_FLIGHT, Packets.number(limits, MqttPropertyType.RECEIVE_MAXIMUM, MAX_IN_FLIGHT));
        maxPacketBytes = Packets.number(limits, MqttPropertyType.MAXIMUM_PACKET_SIZE, Long.MAX_VALUE);
        inFlight.forEach((id, entry) -> {
            var unused = connected.writeAndFlush(Packets.publish(entry.message, id, true));
        });
        sendWaiting();
    }

    void detach() {
        channel = null;
    }

    /** Completes once the message is acknowledged, or for QoS 0 once it is written, and fails if the peer will not take it. A lost connection may leave it incomplete. */
    CompletableFuture<Boolean> send(Message message) {
        Entry entry = new Entry(message, new CompletableFuture<>());
        waiting.add(entry);
        heldBytes += message.heapBytes();
        sendWaiting();
        return entry.sent;
    }

    void acknowledge(MqttMessage puback) {
        Entry entry = inFlight.remove(Packets.idOf(puback));
        if (entry == null) {
            return;
        }
        int reason = puback.variableHeader() instanceof MqttPubReplyMessageVariableHeader reply
                ? Byte.toUnsignedInt(reply.reasonCode())
                : 0;
        finish(entry, reason < 0x80 ? null : reason == 0x87 ? "not authorized" : Text.format("reason 0x%X", reason));
        sendWaiting();
    }

    private void sendWaiting() {
        while (channel != null
                && !waiting.isEmpty()
                && (waiting.element().message.qos() == 0 || inFlight.size() < maxInFlight)) {
            Entry entry = waiting.remove();
            Message message = entry.message;
            if (MAX_HEADER_BYTES + ByteBufUtil.utf8Bytes(message.topic()) + message.payload().length > maxPacketBytes) {
                finish(entry, Text.format("it takes no packet of over %,d bytes", maxPacketBytes));
            } else if (message.qos() == 0) {
                channel.writeAndFlush(Packets.publish(message, 0, false)).addListener(written -> finish(entry, null));
            } else {
                do {
                    packetId = packetId % MAX_PACKET_ID + 1;
                } while (inFlight.putIfAbsent(packetId, entry) != null);
                var unused = channel.writeAndFlush(Packets.publish(message, packetId, false));
            }
        }
    }

    private void finish(Entry entry, @Nullable String refusal) {
        heldBytes -= entry.message.heapBytes();
        if (refusal == null) {
            entry.sent.complete(true);
        } else {
            entry.sent.completeExceptionally(new IOException(refusal));
        }
    }

    long heldBytes() {
        return heldBytes;
    }

    /** Those of QoS 1, oldest first. */
    List<Message> unacknowledged() {
        return Stream.concat(inFlight.values().stream(), waiting.stream())
                .map(Entry::message)
                .filter(message -> message.qos() > 0)
                .toList();
    }
}
