package org.lodestream.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttMessageType;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublishDecoderTest {
    private static final String PING = "c000";

    private final EmbeddedChannel channel = new EmbeddedChannel();

    @BeforeEach
    void install() {
        PublishDecoder decoder = new PublishDecoder();
        decoder.setVersion5(true);
        decoder.install(channel);
    }

    private void feedByteByByte(String hex) {
        for (byte each : HexFormat.of().parseHex(hex.replace(" ", ""))) {
            channel.writeInbound(Unpooled.wrappedBuffer(new byte[] {each}));
        }
    }

    private void assertPingFollows() {
        assertThat(channel.<MqttMessage>readInbound().fixedHeader().messageType())
                .isEqualTo(MqttMessageType.PINGREQ);
    }

    @Test
    void propertiesThatNoStandardHasAreSkipped() {
        feedByteByByte("3b0a 000161 0007 027f7f 7b7d" + PING);

        Received received = channel.readInbound();
        assertThat(received)
                .usingRecursiveComparison()
                .isEqualTo(new Received(new Message("a", "{}".getBytes(UTF_8), 1, true), 7, false));
        assertPingFollows();
    }

    @Test
    void propertiesThatFillTheLimitLeaveTheNextPacketWhole() {
        feedByteByByte("32 89808002 000161 0007 80808002");
        channel.writeInbound(Unpooled.wrappedBuffer(new byte[4 << 20]));
        feedByteByByte(PING);

        assertThat(channel.<Received>readInbound().truncated()).isTrue();
        assertPingFollows();
    }

    @Test
    void aTopicThatIsNoUtf8IsNoValidName() {
        feedByteByByte("3004 0001ff 00");

        assertThat(TopicRules.isName(channel.<Received>readInbound().message().topic()))
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"30ffffffff", "3002 0005", "3606 000161 0001 00", "3206 000161 0000 00", "3004 000161 05"})
    void aMalformedPacketIsAnError(String hex) {
        assertThatThrownBy(() -> feedByteByByte(hex)).isInstanceOf(DecoderException.class);
    }
}
