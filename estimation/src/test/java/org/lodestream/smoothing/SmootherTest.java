package org.lodestream.smoothing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lodestream.api.Localizer;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Script;
import org.lodestream.site.Site;
import org.lodestream.testing.Floor;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Rows;

class SmootherTest {
    private static List<Pose> run(Site site, List<Row> rows, boolean smooth) {
        List<Pose> poses = new ArrayList<>();
        Localizer localizer = new Localizer(site, poses::add, smooth);
        rows.forEach(row -> localizer.accept("amr-01", row));
        localizer.finish();
        return poses;
    }
    /** With only a random walk between two exact fixes, the answer is the Brownian bridge. */
    @Test
    void aWalkBetweenTwoFixesIsBridged() {
        Site site = Heard.site(
                "profiles: {p: {drive: {slip_sigma: 0.000001, noise_m_per_sqrt_m: 0.1, turn_noise_rad_per_sqrt_m: 0.01}, pose_fix: {sigma_m: 0.0001}}}");
        Pose middle = run(
                        site, Rows.join(Rows.fix(0, 0, 0, 0), Rows.straight(0, 10, 1), Rows.fix(10, 10.4, 0, 0)), true)
                .get(50);
        assertThat(middle.xM()).isCloseTo(5.2, within(1e-4));
        assertThat(middle.sigmaXM()).isCloseTo(Math.sqrt(0.01 * 10 / 4), within(1e-4));
    }

    @Test
    void aLongRunComesOutInOrderBeforeItEndsAndBetterThanLive() {
        Drive drive = Floor.SIMULATION.robot(2, Script.of(120));
        List<Pose> poses = new ArrayList<>();
        Localizer localizer = new Localizer(Floor.site(), poses::add, true);
        // Many robots leave each the least share of memory.
        IntStream.range(0, 50).forEach(i -> localizer.accept("amr-idle-" + i, Rows.at(0, "compass_deg", 0)));
        drive.rowsFromStart().forEach(row -> localizer.accept("amr-01", row));
        assertThat(poses.size()).isBetween(500, 1100);
        localizer.finish();

        List<Pose> live = run(Floor.site(), drive.rowsFromStart(), false);
        assertThat(poses)
                .map(Pose::sequence)
                .isEqualTo(live.stream().map(Pose::sequence).toList());
        assertThat(poses.stream().mapToDouble(pose -> Floor.errorM(pose, drive)).sum())
                .isLessThan(0.8
                        * live.stream()
                                .mapToDouble(pose -> Floor.errorM(pose, drive))
                                .sum());
    }
}
