package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.aid.floor.Hall;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.Landmark;
import org.lodestream.floormap.Layouts;
import org.lodestream.floormap.Patterns;
import org.lodestream.geometry.Pose2;
import org.lodestream.records.Angles;
import org.lodestream.records.Event;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.simulator.MagnetFloor;
import org.lodestream.site.Site;

/** Simulated robots that act on the events, so the advice itself is under test. */
@Tag("slow")
class FloorTrialsTest {
    private static final MagnetFloor FLOOR = MagnetFloor.designed(1);

    @TempDir
    private Path folder;

    private static List<String> details(FloorTrial trial, Event.Type type) {
        return trial.events.stream()
                .filter(event -> event.type() == type)
                .map(Event::detail)
                .toList();
    }

    private static Landmark under(FloorTrial trial) {
        return FLOOR.floorMap().at(trial.robot.pose().xM(), trial.robot.pose().yM());
    }

    /** Drives so many landmarks along x, towards the middle of the floor. */
    private static void cross(FloorTrial trial, int landmarks) {
        int direction = under(trial).xM() < 15 ? 1 : -1;
        for (int i = 0; i < landmarks; i++) {
            trial.robot.goNear(
                    new Pose2(under(trial).xM() + direction, under(trial).yM(), direction > 0 ? 0 : Math.PI));
        }
    }

    private FloorTrial found(String... overrides) throws IOException {
        FloorTrial trial = new FloorTrial(FLOOR, FloorTrial.site(FLOOR, folder, overrides), 1);
        assertThat(trial.run().right()).isTrue();
        return trial;
    }

    private static double errorM(FloorTrial trial) {
        Pose last = trial.poses.get(trial.poses.size() - 1);
        return Math.hypot(
                last.xM() - trial.robot.pose().xM(),
                last.yM() - trial.robot.pose().yM());
    }

    @Test
    void aThousandStartsAllFindTheRightLandmark() throws IOException {
        List<FloorTrial.Result> results = FloorTrial.fromEveryStart(folder);
        assertThat(results).hasSize(1000).allMatch(FloorTrial.Result::right);
        assertThat(FloorTrial.rms(results, FloorTrial.Result::offsetErrorM)).isLessThanOrEqualTo(0.001);
        assertThat(FloorTrial.rms(results, FloorTrial.Result::offsetErrorRad)).isLessThanOrEqualTo(Math.toRadians(0.5));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 5, 6, 8})
    void otherRingsWorkToo(int magnets) throws IOException {
        MagnetFloor floor = new MagnetFloor(
                2, Layouts.design(12, 12, 1, new Patterns(magnets)).map());
        Site site = FloorTrial.site(floor, folder);
        assertThat(IntStream.rangeClosed(1, 10).mapToObj(number -> new FloorTrial(floor, site, number).run()))
                .allMatch(result -> result.right() && result.offsetErrorM() < 0.002);
    }

    @Test
    void oneWrongPatternOrMissingMagnetLeavesItNeitherWrongNorStuck() throws IOException {
        Site site = FloorTrial.site(FLOOR, folder);
        assertThat(IntStream.rangeClosed(1, 100).parallel().filter(number -> {
                    Landmark start = under(new FloorTrial(FLOOR, site, number));
                    FloorMap mislaid = new FloorMap(
                            FLOOR.floorMap().patterns(),
                            FLOOR.floorMap().landmarks().stream()
                                    .map(each -> each.equals(start)
                                            ? new Landmark(
                                                    each.id(),
                                                    each.xM(),
                                                    each.yM(),
                                                    0,
                                                    1 + (each.pattern() + number % 5) % 6)
                                            : each)
                                    .toList());
                    FloorTrial trial =
                            new FloorTrial(number % 2 == 0 ? new MagnetFloor(1, mislaid) : FLOOR, site, number);
                    if (number % 2 == 1) {
                        trial.robot.removeMagnet(start.id(), number / 2 % 4);
                    }
                    return !trial.run().right();
                }))
                .isEmpty();
    }

    @Test
    void aCarriedRobotIsLostAndThenFound() throws IOException {
        FloorTrial trial = found();
        trial.robot.carryTo(new Pose2(
                trial.robot.pose().xM() + 7,
                trial.robot.pose().yM() + 9,
                trial.robot.pose().yawRad()));
        cross(trial, 14);
        assertThat(details(trial, Event.Type.STATUS_CHANGED)).anyMatch(change -> change.endsWith("to lost"));
        assertThat(errorM(trial)).isLessThan(0.002);
    }

    @ParameterizedTest
    @CsvSource({"1, 0, dead", "0, 3.1, stuck", "3, 4.7, stuck", "1, 2.47, did not respond"})
    void aFailedSensorIsAnEventAndNeverAnOffset(int sensor, double volts, String words) throws IOException {
        FloorTrial trial = found();
        trial.robot.freeze(sensor, volts);
        for (int i = 0; i < 6; i++) {
            cross(trial, 1);
            Event advice = trial.newestAdvice();
            if (advice != null) {
                assertThat(Math.hypot(
                                under(trial).xM()
                                        + FloorTrial.value(advice, Event.Value.OFFSET_X_M)
                                        - trial.robot.pose().xM(),
                                under(trial).yM()
                                        + FloorTrial.value(advice, Event.Value.OFFSET_Y_M)
                                        - trial.robot.pose().yM()))
                        .isLessThan(0.002);
            }
        }
        assertThat(details(trial, Event.Type.SENSOR_FAULT))
                .allMatch(fault -> fault.contains("sensor " + (sensor + 1)))
                .last()
                .asString()
                .contains(words);
        assertThat(errorM(trial)).isLessThan(0.002);
    }

    @Test
    void standingBeyondTheLinearRangeIsAFault() throws IOException {
        FloorTrial trial = found();
        trial.robot.drive(0.028);
        trial.newestAdvice();
        trial.robot.rest(1);
        assertThat(trial.newestAdvice()).isNull();
        assertThat(details(trial, Event.Type.SENSOR_FAULT))
                .singleElement()
                .asString()
                .contains("saturated");
    }

    @ParameterizedTest
    @EnumSource(Hall.Manoeuvre.class)
    void followingACorrectionCentresTheRobotFacingItsNextDirection(Hall.Manoeuvre manoeuvre) throws IOException {
        FloorTrial trial = found("floor.tolerance_m=0.001", "profiles.shuttle.hall.manoeuvre=" + manoeuvre);
        trial.localizer.accept(
                "shuttle",
                Row.at(trial.robot.timeUs()).set("next_yaw_rad", Math.PI).build());
        trial.robot.rest(0.5);
        Event correction = trial.newestAdvice();
        assertThat(correction.type()).isEqualTo(Event.Type.CORRECTION);
        trial.robot.turn(FloorTrial.value(correction, Event.Value.TURN_1_RAD));
        trial.robot.drive(FloorTrial.value(correction, Event.Value.DRIVE_1_M));
        trial.robot.turn(FloorTrial.value(correction, Event.Value.TURN_2_RAD));
        trial.robot.drive(FloorTrial.value(correction, Event.Value.DRIVE_2_M));
        trial.robot.turn(FloorTrial.value(correction, Event.Value.TURN_3_RAD));
        trial.robot.rest(0.5);
        assertThat(Math.hypot(
                        trial.robot.pose().xM() - under(trial).xM(),
                        trial.robot.pose().yM() - under(trial).yM()))
                .isLessThan(0.001);
        assertThat(Math.abs(trial.robot.pose().yawRad())).isCloseTo(Math.PI, within(0.01));
        assertThat(trial.newestAdvice().type()).isEqualTo(Event.Type.ON_LANDMARK);
    }

    @Test
    void posesGoOnBetweenLandmarksThatArePassedAtSpeed() throws IOException {
        FloorTrial trial = found();
        cross(trial, 1);
        trial.robot.turn(Angles.wrap(-trial.robot.pose().yawRad()));
        trial.poses.clear();
        trial.robot.drive(8.5);
        trial.robot.rest(0.5);
        assertThat(trial.poses).hasSizeGreaterThan(150).allMatch(pose -> pose.status() == Status.TRACKING);
        assertThat(errorM(trial)).isLessThan(0.01);
    }
}
