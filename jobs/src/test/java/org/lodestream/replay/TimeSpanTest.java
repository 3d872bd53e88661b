package org.lodestream.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.records.InputException;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;

class TimeSpanTest {
    private static Pose at(long timeUs) {
        return new Pose("a", timeUs, 0, 0, 0, 0, Status.TRACKING, 1, 1, 0, 1, 0, 0, Map.of(), "");
    }

    @ParameterizedTest
    @CsvSource({
        "1735689600.5, 1735689600500000",
        "2025-01-01, 1735689600000000",
        "2025-01-01T02:00:00.25+02:00, 1735689600250000"
    })
    void aTimeIsSecondsADateOrATimeWithAZone(String text, long timeUs) {
        assertThat(TimeSpan.parse(text, null).fromUs()).isEqualTo(timeUs);
    }

    @Test
    void theStartIsInsideTheEndIsNotAndAMissingOneIsOpen() {
        assertThat(Stream.of(999_999L, 1_000_000L, 1_999_999L, 2_000_000L)
                        .map(timeUs -> TimeSpan.parse("1", "2").holds(at(timeUs))))
                .containsExactly(false, true, true, false);
        assertThat(TimeSpan.parse(null, "2").holds(at(-5))).isTrue();
        assertThat(TimeSpan.parse("1", null).holds(at(4_000_000_000_000_000L))).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "2, 2, must come before",
        "3, 2, must come before",
        "2025-01-01T08:00:00, , --from is",
        ", yesterday, --to is"
    })
    void anEmptyRangeAndATimeWithNoZoneAreRefused(String from, String to, String cause) {
        assertThatThrownBy(() -> TimeSpan.parse(from, to))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
