package org.lodestream.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lodestream.state.Codec;

class StateCellTest {
    @Test
    void aCopyTakesTheObjectsOverAndTheOriginalStaysAsItWas() {
        SilenceMonitor.Heard heard = new SilenceMonitor.Heard();
        heard.lastMs = 7;
        StateCell<SilenceMonitor.Heard> original = new StateCell<>(Codec.of(SilenceMonitor.Heard::new), heard);
        byte[] before = original.bytes();

        StateCell<SilenceMonitor.Heard> copy =
                StateType.HEARD.createSerializer(null).copy(original);
        copy.value().lastMs = 8;

        assertThat(copy.value()).isSameAs(heard);
        assertThat(original.bytes()).isEqualTo(before).isNotEqualTo(copy.bytes());
        assertThat(original.value().lastMs).isEqualTo(7);
    }
}
