package org.lodestream.stage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lodestream.records.Event;
import org.lodestream.testing.Heard;

class StageTest {
    @Test
    void aFaultCostsTheRobotItsStateAndTheTicksGoOn() {
        Stage<List<Long>> stage = new Stage<>() {
            @Override
            public List<Long> newState() {
                return new ArrayList<>();
            }

            @Override
            public void step(List<Long> state, Tick tick, Robot robot) {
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
