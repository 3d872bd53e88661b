package org.lodestream.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lodestream.integrity.source.HealthSource.DRIVE;

import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.records.Condition;
import org.lodestream.records.Event;
import org.lodestream.records.Status;
import org.lodestream.stage.Increment;

/** How the ellipse allows for motion that the drive may have missed, and what settles it. */
class UnmodelledMotionTest extends ArbitratedRobot {
    private static final Consumer<Increment> FIELD_CHANGING = STANDING.andThen(step -> {
        step.findings().fieldMotionS = 0.1;
        step.findings().cruiseMps = 0.5;
    });

    @BeforeEach
    void track() {
        drive(1, agrees(GNSS));
    }

    private double boundM() {
        return state.unmodelled.inflationM();
    }

    /** The reported speed jumps by 0.5 m/s, and so much time passes. */
    private void jump(double seconds) {
        sensors = step -> {
            step.findings().speedJumpMps = 0.5;
            sensors = DRIVING;
        };
        drive(seconds, SILENCE);
    }

    @Test
    void aJumpWidensTheEllipseAndNotTheFilterUntilItLapses() {
        jump(4);
        assertThat(arbiter().confidence().inflationSigmaM()).isCloseTo(1, within(1e-6));
        assertThat(belief.sigmaM()).isLessThan(0.02);
        drive(25, SILENCE);
        assertThat(boundM()).isCloseTo(14.5, within(1e-6));
        drive(2, SILENCE);
        assertThat(boundM()).isZero();
        assertThat(heard.events).isEmpty();
    }

    @Test
    void aJumpCountsOnlyWhileASourceChecksThePose() {
        drive(3, SILENCE);
        jump(2);
        assertThat(boundM()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0.1, true", "4, false"})
    void aSecondJumpIsARampIfItComesAtOnceAndOtherwiseTheEndOfAFault(double afterS, boolean sound) {
        jump(afterS);
        jump(0.1);
        assertThat(boundM()).isLessThan(0.1);
        assertThat(state.health.isGood(DRIVE)).isEqualTo(sound);
        assertThat(belief.sigmaM()).isCloseTo(sound ? 0 : 2, within(0.1));
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0.1, 0, true", "1, 1, 2, true", "2, 0.1, 0, false", "5, 0.1, 2, true"})
    void aPositionClearsAJumpConfirmsItOrLeavesItOpen(double offM, double sigmaM, double boundM, boolean sound) {
        jump(4);
        arbiter().agree(GNSS, offM, sigmaM);
        assertThat(boundM()).isCloseTo(boundM, within(1e-6));
        assertThat(state.health.isGood(DRIVE)).isEqualTo(sound);
    }

    @Test
    void aDisputeAfterAJumpIsBlamedOnTheDrive() {
        jump(4);
        drive(0.1, arbiter -> arbiter.refuse(GNSS, 2, 0.1));
        assertThat(heard.events).isEmpty();
        drive(0.1, arbiter -> arbiter.refuse(GNSS, 2, 0.1));
        assertThat(heard.events)
                .map(Event::detail)
                .containsExactly("drive is disagreeing: its speed jumped, and the robot's did not");
    }

    @Test
    void theFieldClearsAJumpOnlyByFittingForTwoMetresOnEnd() {
        drive(5, agrees(GNSS).andThen(arbiter -> arbiter.agree(FIELD)));
        jump(0.1);
        drive(1.5, arbiter -> arbiter.agree(FIELD));
        drive(0.1, arbiter -> arbiter.refuse(FIELD));
        drive(1.8, arbiter -> arbiter.agree(FIELD));
        assertThat(boundM()).isPositive();
        drive(0.4, arbiter -> arbiter.agree(FIELD));
        assertThat(boundM()).isZero();
    }

    @Test
    void aForkliftThatPassesAStandingRobotLeavesNoTrace() {
        sensors = FIELD_CHANGING;
        drive(4, SILENCE);
        assertThat(boundM()).isCloseTo(2, within(1e-6));
        sensors = STANDING.andThen(step -> {
            step.findings().fieldAsAtStop = true;
            step.findings().cruiseMps = 0.5;
        });
        drive(1, SILENCE);
        assertThat(boundM()).isBetween(0.1, 1.0);
        assertThat(drive(1, SILENCE)).isEqualTo(new Confidence(Status.TRACKING, 0));
        assertThat(heard.events).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, false", "5, true"})
    void aFieldThatKeepsChangingUnderAStandingRobotIsBlamedOnTheDrive(double steadyS, boolean sound) {
        sensors = FIELD_CHANGING;
        drive(5, SILENCE);
        sensors = STANDING;
        drive(steadyS, SILENCE);
        sensors = FIELD_CHANGING;
        drive(5, SILENCE);
        assertThat(state.health.isGood(DRIVE)).isEqualTo(sound);
    }

    @Test
    void aFlaggedDriveMayBeOffByHalfOfItsWayUntilAPositionAgrees() {
        state.health.flagFault(DRIVE, Condition.DISAGREEING, "a test", 10);
        drive(4, SILENCE);
        assertThat(boundM()).isCloseTo(2, within(1e-6));
        arbiter().agree(GNSS, 0, 0.1);
        assertThat(boundM()).isZero();
    }

    @Test
    void aDriveThatIsSetAsideCanMissNothing() {
        jump(2);
        state.health.setAside(DRIVE, "a test", 10);
        drive(1, SILENCE);
        assertThat(boundM()).isZero();
    }
}
