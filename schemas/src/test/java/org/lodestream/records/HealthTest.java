package org.lodestream.records;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HealthTest {
    @Test
    void aRecordReadsBackToThreeDigits() {
        StringBuilder text = new StringBuilder();
        new Health("gnss", Condition.DISAGREEING, 0.2, Double.NaN, -12.345, 0.000012345, Double.POSITIVE_INFINITY)
                .appendTo(text);

        assertThat(Health.parse(text.toString()))
                .containsExactly(
                        new Health("gnss", Condition.DISAGREEING, 0.2, Double.NaN, -12.3, 0.0000123, Double.NaN));
    }

    @Test
    void aNewerSensorIsKeptAndWhatIsNoRecordIsPassedOver() {
        assertThat(Health.parse(
                        "lidar=good,0,0,,, gyro=melted,0,0,,, <b>=good,0,0,,, gnss=good drive=stale,1e999,x,,,,more"))
                .extracting(Health::source)
                .containsExactly("lidar", "drive");
    }
}
