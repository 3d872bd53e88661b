package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.embedded.Folders;
import picocli.CommandLine;

/** Runs the command on a made-up set, in which a robot drives east at 1 m/s for ten seconds. */
class ScoreCommandTest {
    private final StringWriter said = new StringWriter();

    @TempDir
    private Path folder;

    private Path run() {
        return folder.resolve("barcodes-2/run-1");
    }

    private Path figures() {
        return folder.resolve("scores.csv");
    }

    /** The truth lies so far north of the path from 1 s to just before 2 s. */
    private void record(double offM) throws IOException {
        List<String> log =
                new ArrayList<>(List.of("time_s,speed_mps,yaw_rate_radps,fix_x_m,fix_y_m,fix_yaw_rad,fix_sigma_m"));
        List<String> truth = new ArrayList<>(List.of("time_s,x_m,y_m"));
        for (int tenth = 0; tenth < 100; tenth++) {
            double timeS = tenth / 10.0;
            log.add(timeS + ",1,0," + timeS + ",0,0,0.05");
            truth.add(timeS + "," + timeS + "," + (tenth / 10 == 1 ? offM : 0));
        }
        Files.write(Files.createDirectories(run()).resolve("log.csv"), log);
        Files.write(run().resolve("truth.csv"), truth);
    }

    private int score(String... options) {
        return new CommandLine(new ScoreCommand())
                .setOut(new PrintWriter(said))
                .setErr(new PrintWriter(said))
                .execute(Stream.concat(
                                Stream.of(folder.toString(), "barcodes-2", "--figures=" + figures()),
                                Stream.of(options))
                        .toArray(String[]::new));
    }

    @BeforeEach
    void commitFigures() throws IOException {
        record(0);
        assertThat(score("--rewrite")).as("%s", said).isZero();
    }

    @Test
    void anUnchangedRunPassesAndLeavesItsPoses() throws IOException {
        assertThat(score("--poses=" + folder.resolve("poses"))).isZero();
        assertThat(Files.readAllLines(folder.resolve("poses/barcodes-2_run-1.csv")))
                .hasSizeGreaterThan(90);
    }

    @Test
    void aRunThatIsSureAndWrongForASecondFails() throws IOException {
        record(3);

        assertThat(score()).isEqualTo(1);
        assertThat(said.toString())
                .contains(
                        "barcodes-2 run-1: rms_m",
                        "barcodes-2 run-1: inside_ellipse_share",
                        "barcodes-2 run-1: beyond_five_sigma_s was 0 and is 1" + System.lineSeparator());
    }

    @Test
    void aSettingReachesEachProfile() {
        assertThat(score("--set=profiles.*.aids=[marker]")).isEqualTo(1);
        assertThat(said.toString()).contains("barcodes-2 run-1: tracking_share");
    }

    @Test
    void aMissingSetFailsAndIsNotRewrittenAway() throws IOException {
        String committed = Files.readString(figures());
        Folders.delete(folder.resolve("barcodes-2"));

        assertThat(score()).isEqualTo(1);
        assertThat(said.toString()).contains("barcodes-2 run-1: the run is missing");
        assertThat(score("--rewrite")).isEqualTo(1);
        assertThat(figures()).hasContent(committed);
    }
}
