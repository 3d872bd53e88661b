package org.lodestream.avro;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class StateCodecTest {
    static final class Before {
        double[] values = {1.5, -2};
        int dropped = 7;
    }

    static final class After {
        double[] values = {};

        @Nullable
        String added;
    }

    static final class Demanding {
        double[] values = {};
        int needed;
    }

    private static String writtenAs(Class<?> later) {
        return StateCodec.schemaOf(Before.class).replace("Before", later.getSimpleName());
    }

    @Test
    void aFieldMayGoAndANullableOneMayCome() throws IOException {
        byte[] stored = new StateCodec<>(Before.class, StateCodec.schemaOf(Before.class)).encode(new Before());
        After restored = new StateCodec<>(After.class, writtenAs(After.class)).decode(stored);
        assertThat(StateCodec.canRead(After.class, writtenAs(After.class))).isTrue();
        assertThat(restored.values).containsExactly(1.5, -2);
        assertThat(restored.added).isNull();
    }

    @Test
    void aNewFieldWithNoDefaultIsIncompatibleAndNotZero() {
        assertThat(StateCodec.canRead(Demanding.class, writtenAs(Demanding.class)))
                .isFalse();
    }
}
