package org.lodestream.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lodestream.site.SiteFile;

/** Which readings a replay asks for, and what it tells of its progress. Whole replays need a broker, and are tested in cli. */
class ReplayPlanTest {
    private static final long SECOND_US = 1_000_000;

    private static Replay replay(double warmUpS, Set<String> robots, boolean smooth, String site) {
        return new Replay(
                SiteFile.parse(site, Path.of("site.yaml")),
                TimeSpan.parse("100", "200"),
                warmUpS,
                robots,
                smooth,
                false);
    }

    private static History history(boolean smooth, String site) {
        return replay(30, Set.of(), smooth, site).history();
    }

    @Test
    void theWarmUpComesBeforeTheStretchAndWhenSmoothingAfterItToo() {
        assertThat(history(false, "").fromUs()).isEqualTo(70 * SECOND_US);
        assertThat(history(false, "").toUs()).isStrictlyBetween(200 * SECOND_US, 210 * SECOND_US);
        assertThat(history(true, "").toUs() - history(false, "").toUs()).isEqualTo(30 * SECOND_US);
    }

    @Test
    void itReadsOnForTheReorderDelayAndForASensorThatIsStampedLate() {
        long plainUs = history(false, "time: {reorder_delay_s: 0}").toUs();

        assertThat(history(false, "time: {reorder_delay_s: 2}").toUs() - plainUs)
                .isEqualTo(2 * SECOND_US);
        assertThat(history(false, "{time: {reorder_delay_s: 0}, profiles: {p: {gnss: {time_offset_s: -0.5}}}}")
                                .toUs()
                        - plainUs)
                .isEqualTo(SECOND_US / 2);
    }

    @Test
    void anEndlessWarmUpDoesNotOverflowAndANegativeOneIsRefused() {
        History all = replay(Double.POSITIVE_INFINITY, Set.of(), true, "").history();

        assertThat(all.fromUs()).isNegative();
        assertThat(all.toUs()).isGreaterThan(200 * SECOND_US);
        assertThatThrownBy(() -> replay(-1, Set.of(), false, "")).hasMessageContaining("--warm-up");
    }

    @Test
    void namingNoRobotWantsThemAll() {
        assertThat(replay(0, Set.of(), false, "").wants("b")).isTrue();
        assertThat(Stream.of("a", "b").filter(replay(0, Set.of("a"), false, "")::wants))
                .containsExactly("a");
    }

    @Test
    void eachTenthIsToldAtMostOnceAndNoneBeyondTheWhole() {
        List<String> notes = new ArrayList<>();
        Tenths progress = new Tenths(100, notes::add);

        LongStream.of(9, 1, 5, 40, 70, 30).forEach(progress::add);
        new Tenths(0, notes::add).add(5);

        assertThat(notes)
                .containsExactly(
                        "Replayed 10 % of 100 records",
                        "Replayed 50 % of 100 records", "Replayed 100 % of 100 records");
    }
}
