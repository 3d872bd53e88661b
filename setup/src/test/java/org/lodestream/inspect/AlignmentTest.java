package org.lodestream.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlignmentTest {
    /** Two signals that agree best at the given lag and gain, where they differ by a cost of 1. */
    private static Alignment.Comparer bestAt(double bestLagS, double bestGain, double independent) {
        return (lagS, gain) -> new Alignment(
                lagS, gain, gain == bestGain ? 1 + Math.min(9, 10 * Math.pow(lagS - bestLagS, 2)) : 10, independent);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "0.5, 1", "-18, 1", "0, -1", "7.3, -1"})
    void aWrongClockAndAWrongGainAreFoundAloneAndTogether(double lagS, double gain) {
        Alignment found = Alignment.search(bestAt(lagS, gain, 500), 0, 1, -1);

        assertThat(found.lagS()).isCloseTo(lagS, within(0.02));
        assertThat(found.gain()).isEqualTo(gain);
    }

    @ParameterizedTest
    @CsvSource({"0.1, 500", "0.5, 5"})
    void aLagThatIsTinyOrRestsOnLittleIsNone(double lagS, double independent) {
        assertThat(Alignment.search(bestAt(lagS, 1, independent), 0, 1).lagS()).isZero();
    }

    @Test
    void aLagOfAnHourIsFoundOnlyWhereTheLogsStartThatFarApart() {
        assertThat(Alignment.search(bestAt(3600, 1, 500), 3590, 1).lagS()).isCloseTo(3600, within(0.02));
        assertThat(Alignment.search(bestAt(3600, 1, 500), 0, 1).lagS()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0, 0, -1", "18, 18, 1"})
    void whereAFlipAndALagFitAlikeTheStartsOfTheLogsDecide(double startsApartS, double lagS, double gain) {
        Alignment.Comparer either = (lag, sign) ->
                bestAt(18, 1, 500).at(lag, sign).orBetter(bestAt(0, -1, 500).at(lag, sign));

        Alignment found = Alignment.search(either, startsApartS, 1, -1);

        assertThat(found.lagS()).isCloseTo(lagS, within(0.02));
        assertThat(found.gain()).isEqualTo(gain);
    }
}
