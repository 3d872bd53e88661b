package org.lodestream.aid.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lodestream.geometry.Pose2;
import org.lodestream.records.Angles;

class MovesTest {
    @ParameterizedTest
    @EnumSource(Hall.Manoeuvre.class)
    void carryingOutTheMovesEndsAtTheOriginFacingTheNextDirection(Hall.Manoeuvre manoeuvre) {
        Random random = new Random(17);
        for (int check = 0; check < 2000; check++) {
            Pose2 from = new Pose2(
                    check % 7 == 0 ? 0 : random.nextDouble(-0.03, 0.03),
                    check % 5 == 0 ? 0 : random.nextDouble(-0.03, 0.03),
                    random.nextDouble(-4, 4));
            double nextRad = check % 2 == 0 ? random.nextInt(4) * Math.PI / 2 : random.nextDouble(-7, 7);
            Moves moves = Moves.toOrigin(from, nextRad, manoeuvre);
            Pose2 end = from.then(new Pose2(0, 0, moves.turn1Rad()))
                    .then(new Pose2(moves.drive1M(), 0, moves.turn2Rad()))
                    .then(new Pose2(moves.drive2M(), 0, moves.turn3Rad()));
            assertThat(end.lengthM()).isLessThan(1e-12);
            assertThat(Angles.wrap(end.yawRad() - nextRad)).isCloseTo(0, within(1e-12));
            assertThat(moves.turningRad()).isLessThanOrEqualTo(1.5 * Math.PI + 1e-9);
        }
    }

    @Test
    void thirtyDegreesOffTheNextDirectionOneOrderTurns150AndTheOther210() {
        Pose2 from = new Pose2(0.01, -0.008, Math.toRadians(60));
        assertThat(Math.toDegrees(Moves.alongAxes(from, Math.PI / 2, true).turningRad()))
                .isCloseTo(150, within(1e-9));
        assertThat(Math.toDegrees(Moves.alongAxes(from, Math.PI / 2, false).turningRad()))
                .isCloseTo(210, within(1e-9));
        assertThat(Moves.toOrigin(from, Math.PI / 2, Hall.Manoeuvre.AXES))
                .isEqualTo(Moves.alongAxes(from, Math.PI / 2, true));
    }
}
