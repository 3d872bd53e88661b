package org.lodestream.aid.posefix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lodestream.testing.Rows.at;
import static org.lodestream.testing.Rows.fix;
import static org.lodestream.testing.Rows.join;
import static org.lodestream.testing.Rows.straight;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.filter.Belief;
import org.lodestream.filter.BeliefState;
import org.lodestream.filter.Ekf;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.records.Event;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Script;
import org.lodestream.site.Site;
import org.lodestream.testing.Floor;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Jacobians;

class PoseFixAidTest {
    /** Drives east at 1 m/s for 20 s, with a fix every second whose y the function gives. */
    private static Heard withFixes(DoubleUnaryOperator yM) {
        return Heard.from(
                Heard.site(""),
                IntStream.range(0, 20)
                        .boxed()
                        .flatMap(s -> join(fix(s, s, yM.applyAsDouble(s), 0), straight(s, s + 0.9, 1)).stream())
                        .toList());
    }

    @Test
    void oneWildFixInAStreamIsGated() {
        Heard heard = withFixes(s -> s == 10 ? 30 : 0);
        assertThat(heard.poses).allMatch(pose -> Math.abs(pose.yM()) < 0.01);
        assertThat(heard.eventsOf(Event.Type.FIX_GATED)).hasSize(1);
    }

    @Test
    void fixesThatKeepDisagreeingWinInTheEnd() {
        Heard heard = withFixes(s -> s >= 10 ? 30 : 0);
        assertThat(heard.last().yM()).isCloseTo(30, within(0.01));
        assertThat(heard.eventsOf(Event.Type.RELOCATED)).hasSize(1);
    }

    @Test
    void twoFixesWithNoHeadingGiveOne() {
        Heard heard = Heard.from(
                Heard.site(""),
                join(
                        List.of(at(0, "fix_x_m", 5, "fix_y_m", 5)),
                        straight(0, 3, 1),
                        List.of(at(3, "fix_x_m", 5, "fix_y_m", 8)),
                        straight(3.1, 4, 1)));
        assertThat(heard.poses.get(20).status()).isEqualTo(Status.INITIALIZING);
        assertThat(heard.last().yM()).isCloseTo(9, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e20, Double.MAX_VALUE})
    void anExtremeSigmaGivesFinitePoses(double sigma) {
        List<Row> odd = List.of(
                at(1, "fix_x_m", 1, "fix_y_m", 0, "fix_yaw_rad", 0, "fix_sigma_m", sigma, "fix_yaw_sigma_rad", sigma));
        Pose end = Heard.from(Heard.site(""), join(fix(0, 0, 0, 0), straight(0, 1, 1), odd, straight(1.1, 2, 1)))
                .last();
        assertThat(end.xM()).isCloseTo(2, within(1e-6));
        assertThat(end.sigmaXM()).isBetween(0.01, 0.2);
    }

    @Test
    void aFarFixDoesNotMoveARobotThatTheFieldStillHolds() {
        Drive drive = Floor.SIMULATION.robot(2, Script.of(30));
        List<Row> rows = new ArrayList<>(drive.rowsFromStart());
        rows.addAll(300, fix(Double.NaN, -20, 50, 0));
        Heard heard = Heard.from(Floor.site(), rows);
        assertThat(heard.poses).allMatch(pose -> Floor.errorM(pose, drive) < 0.3);
        assertThat(heard.eventsOf(Event.Type.FIX_GATED)).hasSize(1);
    }

    @Test
    void theJacobianMatchesDifferences() {
        Site site = Heard.site("");
        Belief belief = new Belief(
                new BeliefState(), new Ekf(new PlanarModel(site.profiles().get(0))));
        Jacobians.check(belief.filter(), () -> new PoseFix(1, 2, null, 0.1, 0.4, 0.1).measure(belief));
    }
}
