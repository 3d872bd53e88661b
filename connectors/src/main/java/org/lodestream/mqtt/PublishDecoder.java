package org.lodestream.mqtt;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttEncoder;
import io.netty.handler.codec.mqtt.MqttMessageType;
import io.netty.handler.flush.FlushConsolidationHandler;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Reads PUBLISH packets, and leaves the others to Netty's decoder. That one gives up the connection on a packet that is too large or has
 * a bad property, and the sender then repeats the packet for ever. Here properties are skipped, and a large payload is cut short.
 */
final class PublishDecoder extends ByteToMessageDecoder {
    static final int MAX_PACKET_BYTES = 2 << 20;

    private static final int INCOMPLETE = -1;

    private boolean version5;
    private int bytesToSkip;

    /** The channel's next handler then gets each PUBLISH as {@link Received}, and the rest as Netty's messages. */
    void install(Channel channel) {
        channel.pipeline()
                .addLast(
                        new FlushConsolidationHandler(256, true),
                        this,
                        new MqttDecoder(MAX_PACKET_BYTES),
                        MqttEncoder.INSTANCE);
    }

    void setVersion5(boolean hasProperties) {
        version5 = hasProperties;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws CharacterCodingException {
        if (bytesToSkip > 0) {
            int count = Math.min(bytesToSkip, in.readableBytes());
            in.skipBytes(count);
            bytesToSkip -= count;
            return;
        }
        int start = in.readerIndex();
        int header = in.readUnsignedByte();
        int length = readLength(in);
        int kept = Math.min(length, MAX_PACKET_BYTES);
        if (length == INCOMPLETE || in.readableBytes() < kept) {
            in.readerIndex(start);
        } else if (header >> 4 == MqttMessageType.PUBLISH.value()) {
            bytesToSkip = length - kept;
            out.add(publish(header, in.readSlice(kept), kept < length));
        } else if (kept < length) {
            throw new DecoderException("a packet is over the limit of " + (MAX_PACKET_BYTES >> 20) + " MB");
        } else {
            in.skipBytes(length);
            out.add(in.retainedSlice(start, in.readerIndex() - start));
        }
    }

    private Received publish(int header, ByteBuf body, boolean truncated) throws CharacterCodingException {
        int qos = (header >> 1) & 3;
        // A non-character stands for bytes that are no UTF-8, so that such a topic is no robot's.
        String topic = StandardCharsets.UTF_8
                .newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .replaceWith("\uFFFF")
                .decode(body.readSlice(body.readUnsignedShort()).nioBuffer())
                .toString();
        int packetId = qos == 0 ? 0 : body.readUnsignedShort();
        int propertyBytes = version5 ? readLength(body) : 0;
        if (qos == 3 || (qos > 0 && packetId == 0) || propertyBytes == INCOMPLETE) {
            throw new DecoderException("a PUBLISH packet is malformed");
        }
        body.skipBytes(truncated ? Math.min(propertyBytes, body.readableBytes()) : propertyBytes);
        byte[] payload = new byte[body.readableBytes()];
        body.readBytes(payload);
        return new Received(new Message(topic, payload, qos, (header & 1) != 0), packetId, truncated);
    }

    /** MQTT's variable byte integer. */
    private static int readLength(ByteBuf in) {
        int length = 0;
        for (int shift = 0; shift < 28; shift += 7) {
            if (!in.isReadable()) {
                return INCOMPLETE;
            }
            int digit = in.readUnsignedByte();
            length |= (digit & 0x7F) << shift;
            if (digit < 0x80) {
                return length;
            }
        }
        throw new DecoderException("a packet's length is malformed");
    }
}
