package org.lodestream.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class AccessTest {
    @Test
    void offLoopbackThereIsAlwaysAToken() {
        assertThat(Access.of("0.0.0.0", 0, null, List.of()).allowsToken("")).isFalse();
        assertThat(Access.of("localhost", 0, null, List.of()).token()).isNull();
    }
}
