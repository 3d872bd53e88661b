package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;

class RecordingTest {
    @Test
    void aBadSensorCostsOnlyItsOwnReading(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("log.csv"), "time_s,speed_mps,gyro_z_radps\n1,junk,0.1\n");
        Files.writeString(folder.resolve("truth.csv"), "time_s,x_m,y_m\n1,0,0\n");

        assertThat(Recording.read(folder).log().get(0).samples())
                .map(Sample::sensor)
                .containsExactly(Sensor.GYRO);
    }
}
