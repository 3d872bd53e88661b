package org.lodestream.nmea;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.files.Logs;
import org.lodestream.files.Tables;
import org.lodestream.records.Sensor;
import org.lodestream.testing.Collected;

class MixedNmeaTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"{\"class\":\"WATCH\",\"time\":1}\n", "booting, step,3\n"})
    void nmeaIsFoundAfterALongBannerAndAmongOtherLines(String noise) throws IOException {
        String sentence = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\n";
        Collected read = new Collected();

        Logs.read(
                Tables.PLAIN,
                List.of(Files.writeString(folder.resolve("receiver.log"), noise.repeat(300) + sentence + noise)),
                Logs.DEFAULT_ROBOT,
                read);

        assertThat(read.rows())
                .map(row -> row.sample(Sensor.GNSS))
                .singleElement()
                .satisfies(fix -> {
                    assertThat(fix.value("lat_deg")).isCloseTo(48.1173, within(1e-9));
                    assertThat(fix.value("lon_deg")).isCloseTo(11 + 31 / 60.0, within(1e-9));
                });
    }
}
