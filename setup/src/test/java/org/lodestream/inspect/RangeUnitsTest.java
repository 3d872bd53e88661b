package org.lodestream.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RangeUnitsTest {
    /** The first two rows read about the same, and the last is a radio that really reaches that far. */
    @ParameterizedTest
    @CsvSource({"10, 1000, mm", "200, 100, cm", "10, 1, ''", "400, 1, ''"})
    void howFastRangesChangeShowsTheirUnit(double apartM, double perM, String unit, @TempDir Path folder)
            throws IOException {
        FaultyDrive drive = FaultyDrive.winding(1.2);
        Path log = drive.log(folder, "speed_mps,yaw_rate_radps,anchor_id,range_m", t -> {
            int id = (int) Math.round(10 * t) % 3;
            double rangeM = Math.hypot(
                    drive.at(t).xM() - apartM * Math.cos(2 * id), drive.at(t).yM() - apartM * Math.sin(2 * id));
            return drive.speedMps.applyAsDouble(t) + "," + drive.turnRadps.applyAsDouble(t) + "," + id + ","
                    + perM * (rangeM + drive.noise(0.1));
        });
        assertThat(new LogFiles(log).diagnose(LogFiles.site(FaultyDrive.SITE)).cures())
                .extracting(Setting::value)
                .containsExactly(unit.isEmpty() ? new String[0] : new String[] {"{unit: " + unit + "}"});
    }
}
