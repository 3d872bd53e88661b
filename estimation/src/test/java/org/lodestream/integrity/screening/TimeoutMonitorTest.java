package org.lodestream.integrity.screening;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.integrity.source.ScreeningRules;

class TimeoutMonitorTest {
    private static final ScreeningRules STEADY = new ScreeningRules() {};
    private final TimeoutMonitor monitor = new TimeoutMonitor();

    private void read(ScreeningRules rules, int readings, double everyS) {
        for (int i = 0; i < readings; i++) {
            waitFor(everyS);
            monitor.noteReading(rules);
        }
    }

    private void waitFor(double seconds) {
        for (int i = 0; i < Math.round(10 * seconds); i++) {
            monitor.pass(0.1);
        }
    }

    @ParameterizedTest
    @CsvSource({"0.1, 3", "2, 10"})
    void aSensorIsStaleAfterItsLeastTimeoutOrFiveOfItsIntervals(double everyS, double timeoutS) {
        read(STEADY, 20, everyS);
        waitFor(timeoutS);
        assertThat(monitor.isStale(STEADY)).isFalse();
        waitFor(0.2);
        assertThat(monitor.isStale(STEADY)).isTrue();
    }

    @Test
    void aPauseOfAllSensorsIsHeldAgainstNone() {
        read(STEADY, 20, 0.1);
        monitor.pass(60);
        assertThat(monitor.isStale(STEADY)).isFalse();
    }

    @Test
    void oneOutageDoesNotTeachThatOutagesAreNormal() {
        read(STEADY, 100, 0.1);
        read(STEADY, 1, 300);
        waitFor(7);
        assertThat(monitor.isStale(STEADY)).isTrue();
    }

    @Test
    void aSensorThatHasHardlySpokenIsNotMissed() {
        read(STEADY, 2, 0.1);
        waitFor(60);
        assertThat(monitor.isStale(STEADY)).isFalse();
    }

    @Test
    void aSensorThatSpeaksOnlyWhenItSeesSomethingEarnsPatienceFromOneSilence() {
        ScreeningRules sporadic = new ScreeningRules() {
            @Override
            public boolean isSporadic() {
                return true;
            }
        };
        read(sporadic, 100, 0.1);
        read(sporadic, 1, 20);
        read(sporadic, 500, 0.1);
        waitFor(190);
        assertThat(monitor.isStale(sporadic)).isFalse();
        waitFor(20);
        assertThat(monitor.isStale(sporadic)).isTrue();
    }
}
