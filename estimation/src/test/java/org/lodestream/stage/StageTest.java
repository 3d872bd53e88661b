package org.lodestream.stage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lodestream.records.Event;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;
import org.lodestream.testing.Heard;

class StageTest {
    private static final class Steps extends ArrayList<Long> implements Stored {
        @Override
        public void transfer(StateIo io) {
            io.list(this, Codec.LONG);
        }
    }

    @Test
    void aFaultCostsTheRobotItsStateAndTheTicksGoOn() {
        Stage<Steps> stage = new Stage<>() {
            @Override
            public Steps newState() {
                return new Steps();
            }

            @Override
            public void step(Steps state, Tick tick, Robot robot) {
                state.add(6 / tick.timeUs());
            }
        };
        Ticks ticks = new Ticks("a");
        ticks.list().addAll(List.of(new Tick(-1), new Tick(0), new Tick(2)));
        Heard heard = new Heard();

        assertThat(stage.run(
                        null, ticks, new Robot("a", Heard.site("").profiles().get(0), heard)))
                .containsExactly(3L);
        assertThat(heard.eventsOf(Event.Type.FAULT)).hasSize(1);
    }
}
