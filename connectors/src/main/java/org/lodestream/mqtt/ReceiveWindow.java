package org.lodestream.mqtt;

import io.netty.channel.Channel;
import io.netty.handler.codec.mqtt.MqttMessageType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;

/**
 * Acknowledges one connection's messages in their order, each once it is stored. While too many bytes wait, the connection is not read,
 * so that they stay with the sender. It lives on the event loop.
 */
final class ReceiveWindow {
    private static final long RECHECK_MS = 20;

    private static final class Entry {
        final int qos;
        final int packetId;
        final int bytes;
        boolean stored;

        Entry(Received received) {
            qos = received.message().qos();
            packetId = received.packetId();
            bytes = received.message().heapBytes();
        }
    }

    private final Channel channel;
    private final Inbound inbound;
    private final long maxBytes;
    private final Deque<Entry> waiting = new ArrayDeque<>();
    private long bytes;

    /** The limit is this connection's share. All connections together are held to that of the inbound. */
    ReceiveWindow(Channel channel, Inbound inbound, long maxBytes) {
        this.channel = channel;
        this.inbound = inbound;
        this.maxBytes = maxBytes;
    }

    void store(Received received) {
        Entry entry = add(received);
        inbound.take(received, () -> channel.eventLoop().execute(() -> release(entry)));
        pauseIfFull();
    }

    /** For a message that is not to be stored. */
    void pass(Received received) {
        release(add(received));
        pauseIfFull();
    }

    private Entry add(Received received) {
        Entry entry = new Entry(received);
        waiting.add(entry);
        bytes += entry.bytes;
        return entry;
    }

    private void release(Entry entry) {
        entry.stored = true;
        while (!waiting.isEmpty() && waiting.element().stored) {
            Entry done = waiting.remove();
            bytes -= done.bytes;
            if (done.qos > 0) {
                var unused = channel.writeAndFlush(
                        Packets.reply(done.qos == 1 ? MqttMessageType.PUBACK : MqttMessageType.PUBREC, done.packetId));
            }
        }
    }

    private boolean isFull() {
        return bytes >= maxBytes || inbound.isFull();
    }

    void pauseIfFull() {
        if (channel.config().isAutoRead() && isFull()) {
            channel.config().setAutoRead(false);
            resumeWhenFree();
        }
    }

    private void resumeWhenFree() {
        if (!isFull()) {
            channel.config().setAutoRead(true);
        } else if (channel.isActive()) {
            var unused = channel.eventLoop().schedule(this::resumeWhenFree, RECHECK_MS, TimeUnit.MILLISECONDS);
        }
    }
}
