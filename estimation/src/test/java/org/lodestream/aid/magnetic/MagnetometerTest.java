package org.lodestream.aid.magnetic;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.site.Profile;
import org.lodestream.testing.Heard;

class MagnetometerTest {
    @Test
    void calibrationComesBeforeMounting() {
        Profile profile = Heard.site(
                        "profiles: {p: {magnetometer: {hard_iron_ut: [1, 0, 0], soft_iron: [2,0,0, 0,1,0, 0,0,1], roll_pitch_yaw_deg: [0, 0, 90]}}}")
                .profiles()
                .get(0);
        Sample read = Row.at(0)
                .set("mag_x_ut", 4)
                .set("mag_y_ut", 0)
                .set("mag_z_ut", 5)
                .build()
                .samples()
                .get(0);
        assertThat(profile.settings(Magnetometer.class)
                        .toBodyUt(read)
                        .minus(new Vector3(0, 6, 5))
                        .norm())
                .isLessThan(1e-12);
    }
}
