package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MixedNmeaTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"{\"class\":\"WATCH\",\"time\":1}\n", "booting, step,3\n"})
    void nmeaIsFoundAfterALongBannerAndAmongOtherLines(String noise) throws IOException {
        String sentence = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\n";
        assertThat(Ran.succeeding(
                                "convert",
                                Files.writeString(folder.resolve("receiver.log"), noise.repeat(300) + sentence + noise),
                                "--out",
                                "-")
                        .out())
                .contains("48.1173,11.51666");
    }
}
