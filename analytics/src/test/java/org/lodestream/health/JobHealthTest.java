package org.lodestream.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.kafka.Heartbeat;

class JobHealthTest {
    private static final long NOW_MS = 10_000_000;

    @ParameterizedTest
    @CsvSource({
        "1, 1, 9, ''",
        "60, 60, 69, is not running",
        "1, 300, 9, behind or stuck",
        "1, 1, 50, checkpoints are not completing"
    })
    void aQuietFleetIsNoTroubleAndAJobThatHasStoppedIs(long sentS, long caughtUpS, long checkpointS, String trouble) {
        Heartbeat sound = new Heartbeat(NOW_MS, 5, NOW_MS, NOW_MS, 2, "", "");
        Heartbeat beat = Heartbeat.parse(new Heartbeat(
                        NOW_MS - 1000 * sentS,
                        5,
                        NOW_MS - 1000 * caughtUpS,
                        NOW_MS - 1000 * checkpointS,
                        2,
                        "one = two",
                        "")
                .toText());

        JobHealth health = JobHealth.of(new JobHealth.Facts(List.of(sound, beat), 1200, 2, 7, ""), 10_000, 0, NOW_MS);

        assertThat(health.trouble()).contains(trouble).matches(text -> text.isEmpty() == trouble.isEmpty());
        assertThat(health.figures())
                .isEqualTo("Lag: 1,200 records. Last checkpoint: " + checkpointS
                        + " s ago. Restarts: 2. Rows refused in the last hour: 7.");
        assertThat(health.loss()).isEqualTo("one = two");
    }

    @Test
    void whatTheJobWaitsForIsNamedAndAnEarlierReleasesHeartbeatIsRead() {
        Heartbeat waiting = new Heartbeat(NOW_MS, 5, 1, NOW_MS, 0, "a loss", "the registry has not answered");
        Heartbeat released =
                Heartbeat.parse("lodestream sent=10000000 offset=5 caught_up=1 checkpoint=1 restarts=0 loss=a loss");

        JobHealth health = JobHealth.of(
                new JobHealth.Facts(List.of(released, Heartbeat.parse(waiting.toText())), 1, 0, 0, ""),
                10_000,
                0,
                NOW_MS);

        assertThat(health.trouble()).isEqualTo("The job is waiting: the registry has not answered.");
        assertThat(health.loss()).isEqualTo("a loss");
    }
}
