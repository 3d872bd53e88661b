package org.lodestream.stage.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lodestream.records.Samples;
import org.lodestream.site.Site;
import org.lodestream.stage.Cue;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;
import org.lodestream.state.Codec;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Rows;

class TickHistoryTest {
    private static final Site SITE = Heard.site("version: 3");

    private final TickHistory history = new TickHistory(OrderState.NEVER, 0);

    private List<Tick> pass(long timeUs, Samples samples, long closedUs) {
        List<Tick> out = new ArrayList<>();
        history.pass(
                new ArrayList<>(List.of(new Tick(timeUs, samples))),
                closedUs,
                SITE.time(),
                new Robot("a", SITE.profiles().get(0), new Heard()),
                out);
        return out;
    }

    @Test
    void aSnapshotIsKeptOnlyWhileALateReadingCouldNeedIt() {
        Samples speed = Rows.at(0, "speed_mps", 1).packed();
        List<String> cues = new ArrayList<>();
        for (long second = 0; second < 9; second++) {
            Cue cue = pass(1_000_000 * second, speed, 1_000_000 * (second - 2) - 1)
                    .get(0)
                    .cue();
            cues.add((cue.beginsEpoch() ? "begin " : "") + cue.keptEpochs());
        }

        assertThat(cues).containsExactly("begin 1", "0", "0", "0", "begin 2", "0", "1", "0", "begin 2");
        assertThat(pass(6_500_000, speed, 5_999_999))
                .map(tick -> tick.timeUs() / 500_000)
                .containsExactly(8L, 10L, 12L, 13L, 14L, 16L);
    }

    @Test
    void aRobotThatFloodsTheJobShortensItsOwnHistory() {
        Samples many = Samples.NONE;
        for (int i = 0; i < 128; i++) {
            many = many.with(Rows.at(0, "compass_deg", i).packed().get(0));
        }
        for (int timeUs = 0; timeUs < 20_000; timeUs++) {
            pass(timeUs, many, -1);
        }

        // All of them would take 41 MB.
        assertThat(Codec.of(() -> history).write(history).length).isBetween(8 << 20, 12 << 20);
        assertThat(history.startUs()).isPositive();
    }
}
