package org.lodestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.lodestream.records.Rejection;
import org.lodestream.testing.Collected;

class RecordLimitsTest {
    static Stream<Arguments> records() {
        return Stream.of(
                Arguments.of("8 MB", " ".repeat(RecordCodec.MAX_BYTES + 1)),
                Arguments.of("20000 rows", "{}".repeat(RecordCodec.MAX_ROWS + 1)),
                Arguments.of("nesting depth", "[".repeat(100)),
                Arguments.of("128 characters", "{\"robot_id\":\"" + "r".repeat(129) + "\"}"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("records")
    void aRecordPastALimitIsRejected(String cause, String value) {
        Collected read = new Collected();

        RecordCodec.decode(new RawRecord("t", 0, 0, 0, null, value.getBytes(UTF_8)), read);

        assertThat(read.batches).isEmpty();
        assertThat(read.rejections)
                .map(Rejection::detail)
                .singleElement()
                .asString()
                .contains(cause);
    }
}
