package org.lodestream.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.records.Status;

class StateIoTest {
    private static final class Parts implements Stored {
        long whole;
        double[] numbers = {};
        String text;
        final List<Status> statuses = new ArrayList<>();

        @Override
        public void transfer(StateIo io) {
            whole = io.field(whole);
            numbers = io.field(numbers);
            text = io.optional(text, Codec.TEXT);
            io.list(statuses, Status.CODEC);
        }
    }

    private static final Codec<Parts> PARTS = Codec.of(Parts::new);

    private static Parts parts(long whole, double... numbers) {
        Parts parts = new Parts();
        parts.whole = whole;
        parts.numbers = numbers;
        parts.text = "é";
        parts.statuses.add(Status.LOST);
        return parts;
    }

    @Test
    void theBytesAreThoseThatTheManualDescribes() {
        assertThat(HexFormat.of().formatHex(PARTS.write(parts(-65, 1))).substring(2))
                .isEqualTo("8101" + "02000000000000f03f" + "0204c3a9" + "0206");
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 63, 64, -1, Long.MIN_VALUE, Long.MAX_VALUE})
    void aCopyIsEqualAndSharesNoArray(long whole) {
        Parts parts = parts(whole, new Random(whole).doubles(1000).toArray());
        Parts copy = PARTS.copy(parts);
        assertThat(copy).usingRecursiveComparison().isEqualTo(parts);
        assertThat(copy.numbers).isNotSameAs(parts.numbers);
    }

    @Test
    void bytesThatAreCutShortOrTooLongOrNewerAreRefused() {
        byte[] bytes = PARTS.write(parts(1000, 1, 2));
        for (int length = 0; length <= bytes.length + 1; length++) {
            byte[] cut = Arrays.copyOf(bytes, length);
            if (length != bytes.length) {
                assertThatThrownBy(() -> PARTS.read(cut)).hasMessageContaining("damaged");
            }
        }
        assertThatThrownBy(() -> PARTS.read(StateIo.writing(StateIo.VERSION + 1).toBytes()))
                .hasMessageContaining("of version " + (StateIo.VERSION + 1));
    }
}
