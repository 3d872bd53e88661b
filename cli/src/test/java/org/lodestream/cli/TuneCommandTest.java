package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.records.Text;

/** What the command reads and writes. What tuning finds is tested in setup. */
class TuneCommandTest {
    private static final String SITE = "# The yard.\nversion: 2\nprofiles:\n  rover:\n    drive: {track_m: 0.5}\n";

    @TempDir
    private Path folder;

    private Path site() throws IOException {
        return Files.writeString(folder.resolve("site.yaml"), SITE);
    }

    @Test
    void theSiteFileIsTunedInPlaceWithItsCommentsAndWithoutTheOverrides() throws IOException {
        // The fixes are ten times as noisy as they are said to be.
        Random random = new Random(4);
        Path log = Files.write(
                folder.resolve("log.csv"),
                Stream.concat(
                                Stream.of("time_s,speed_mps,yaw_rate_radps,fix_x_m,fix_y_m,fix_yaw_rad"),
                                IntStream.range(0, 300)
                                        .mapToObj(i -> Text.format(
                                                "%.1f,1,0,%f,%f,0",
                                                i / 5.0,
                                                i / 5.0 + 0.2 * random.nextGaussian(),
                                                0.2 * random.nextGaussian())))
                        .toList());
        Path site = Files.writeString(site(), SITE + "    pose_fix: {sigma_m: 0.02}\n");

        Ran ran = Ran.succeeding(
                "tune", "--site", site, log, "--set", "profiles.rover.gnss.white_share=0.5", "--out", site);

        assertThat(ran.out()).contains("pose_fix.sigma_m", "Wrote " + site);
        assertThat(site).content().startsWith("# The yard.").doesNotContain("white_share", "sigma_m: 0.02}");
    }

    @Test
    void logsWithNoAidAreRefusedAndNothingIsWritten() throws IOException {
        Path log = Files.writeString(folder.resolve("wheels.csv"), "time_s,speed_mps\n0,1\n1,1\n2,1\n");

        Ran ran = Ran.command("tune", "--site", site(), log, "--out", folder.resolve("out.yaml"));

        assertThat(ran.status()).isEqualTo(2);
        assertThat(ran.err()).contains("nothing in the logs can be tuned");
        assertThat(folder.resolve("out.yaml")).doesNotExist();
    }
}
