package org.lodestream.records;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KnownNamesTest {
    @ParameterizedTest
    @CsvSource({
        "mag_x, mag_x_ut",
        "magZ, mag_z_ut",
        "magnetometer_y, mag_y_ut",
        "gyro_z, gyro_z_radps",
        "GYRO_Z_RADPS, gyro_z_radps",
        "acc.y, accel_y_mps2",
        "speed, speed_mps",
        "spede_mps, speed_mps",
        "latitude, lat_deg",
        "timestamp, time_s",
        "left_wheel_ticks, wheel_left_ticks",
        "hall2, hall_2_v",
        "battery_v,",
        "x,",
        "__,"
    })
    void theNearestNameIsTheOneThatWasMeant(String sent, String meant) {
        assertThat(KnownNames.nearest(sent)).isEqualTo(meant);
    }

    @Test
    void aNameStaysTextInItsMessage() {
        assertThat(KnownNames.explain("mag_x\n")).doesNotContain("\n").endsWith("the nearest known name is mag_x_ut");
    }
}
