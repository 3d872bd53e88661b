package org.lodestream.stage.predictor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.api.Localizer;
import org.lodestream.geometry.Pose2;
import org.lodestream.records.Angles;
import org.lodestream.records.Estimate;
import org.lodestream.records.Event;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;
import org.lodestream.records.Status;
import org.lodestream.records.Times;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.MarkerCourse;
import org.lodestream.simulator.Script;
import org.lodestream.site.Site;
import org.lodestream.testing.Floor;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Rows;

class CurrentTimingTest {
    private static final String CURRENT = "output.timing=current";

    private static List<Object> estimate(Pose pose) {
        return List.of(
                pose.timeUs(), pose.xM(), pose.yM(), pose.yawRad(), pose.sigmaXM(), pose.sigmaYM(), pose.status());
    }

    private static List<List<Object>> from(double fromS, Heard heard) {
        long fromUs = heard.poses.get(0).timeUs() + Times.toMicros(fromS);
        return heard.poses.stream()
                .filter(pose -> pose.timeUs() >= fromUs)
                .map(CurrentTimingTest::estimate)
                .toList();
    }

    /** Each sensor's reading becomes a row of its own, which arrives as much later as the function says. */
    private static List<Row> delayed(List<Row> rows, BiFunction<Sensor, Double, Double> delayS) {
        long startUs = rows.get(0).timeUs();
        return rows.stream()
                .flatMap(row -> row.samples().stream().map(sample -> {
                    Row.Builder alone = Row.at(row.timeUs());
                    for (int i = 0; i < sample.sensor().columns().size(); i++) {
                        if (sample.hasAt(i)) {
                            alone.set(sample.sensor(), i, sample.valueAt(i));
                        }
                    }
                    return alone.build();
                }))
                .sorted(Comparator.comparingDouble(row -> row.timeUs()
                        - startUs
                        + 1e6 * delayS.apply(row.samples().get(0).sensor(), Times.toSeconds(row.timeUs() - startUs))))
                .toList();
    }

    @Test
    void aPoseIsMadeAsItsMotionReadingArrives() {
        Heard heard = new Heard();
        Localizer localizer = new Localizer(Heard.site("version: 3"), heard);
        localizer.accept("a", Rows.fix(Double.NaN, 10, 0, 0).get(0));
        for (Row row : Rows.straight(0, 20, 0.5)) {
            localizer.accept("a", row);
            // The first rows wait until they have confirmed the robot's clock.
            if (row.timeUs() >= 200_000) {
                assertThat(heard.last().timeUs()).isEqualTo(row.timeUs());
                assertThat(heard.last().xM()).isCloseTo(10 + 0.5e-6 * row.timeUs(), within(1e-9));
            }
        }
        assertThat(heard.poses)
                .map(Pose::sequence)
                .isEqualTo(LongStream.range(0, 201).boxed().toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"planar", "terrain", "inertial"})
    void withNoAidThePredictionIsTheFiltersOwnEstimate(String model) {
        List<Row> rows = new ArrayList<>(Rows.fix(0, 1, 2, 0.3));
        for (int i = 0; i <= 400; i++) {
            rows.add(Rows.at(
                    i / 40.0,
                    "speed_mps",
                    Math.sin(i / 90.0),
                    "gyro_x_radps",
                    0,
                    "gyro_y_radps",
                    0,
                    "gyro_z_radps",
                    Math.cos(i / 70.0) / 3,
                    "accel_x_mps2",
                    Math.sin(i / 30.0),
                    "accel_y_mps2",
                    0,
                    "accel_z_mps2",
                    9.81));
        }
        String site = "profiles: {p: {model: " + model + ", aids: [pose_fix], inertial: {rest_s: 0}}}";
        List<Pose> settled = Heard.from(Heard.site(site), rows).poses;
        List<Pose> current = Heard.from(Heard.site(site, CURRENT), rows).poses;
        assertThat(current).hasSize(101).zipSatisfy(settled, (now, later) -> {
            assertThat(now.timeUs()).isEqualTo(later.timeUs());
            assertThat(new double[] {now.xM(), now.yM(), now.yawRad(), now.sigmaXM(), now.sigmaYawRad()})
                    .containsExactly(
                            new double[] {later.xM(), later.yM(), later.yawRad(), later.sigmaXM(), later.sigmaYawRad()},
                            within(1e-9));
        });
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void readingsThatCameLateLeaveNoTraceSoonAfter(long seed) {
        Drive drive = Floor.SIMULATION.robot((int) seed, Script.of(50));
        // The odd seeds start with no pose, so that searches are taken back too.
        List<Row> rows = seed % 2 == 0 ? drive.rowsFromStart() : drive.rows();
        Random random = new Random(seed);
        Map<List<Object>, Double> delaysS = new HashMap<>();
        Heard onTime = Heard.from(Floor.site(CURRENT), delayed(rows, (sensor, timeS) -> 0.0));
        Heard late = Heard.from(
                Floor.site(CURRENT),
                delayed(
                        rows,
                        (sensor, timeS) -> delaysS.computeIfAbsent(
                                List.of(sensor, timeS),
                                key -> timeS > 1
                                                && timeS < 35
                                                && (sensor == Sensor.MAGNETOMETER || random.nextDouble() < 0.1)
                                        ? random.nextDouble(1.95)
                                        : 0)));

        assertThat(late.rejections).isEmpty();
        assertThat(late.last().status()).isEqualTo(Status.TRACKING);
        assertThat(from(0, late)).isNotEqualTo(from(0, onTime));
        assertThat(from(38, late)).hasSizeGreaterThan(100).isEqualTo(from(38, onTime));
        assertThat(late.poses).map(Pose::timeUs).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void aCameraThatIsAlwaysLateIsUsedAndDelaysNoPose() {
        MarkerCourse course = new MarkerCourse(1);
        Drive drive = course.robot(1, 20);
        Site site = Heard.site(course.siteFile(), CURRENT);
        Heard onTime = Heard.from(site, delayed(drive.rowsFromStart(), (sensor, timeS) -> 0.0));
        Heard late =
                Heard.from(site, delayed(drive.rowsFromStart(), (sensor, timeS) -> sensor == Sensor.MARKER ? 0.6 : 0));
        assertThat(late.poses.subList(0, 199))
                .map(Pose::timeUs)
                .isEqualTo(onTime.poses.stream().limit(199).map(Pose::timeUs).toList());
        assertThat(late.count("marker", Outcome.FUSED)).isCloseTo(onTime.count("marker", Outcome.FUSED), within(30));
        assertThat(late.poses.subList(100, 199)).allMatch(pose -> Floor.errorM(pose, drive) < 0.3);
    }

    @Test
    void anEventIsSentOnceHoweverOftenItsTickIsRun() {
        List<Row> rows = Rows.join(
                Rows.fix(0, 0, 0, 0),
                Rows.steady(0, 9.9, "speed_mps", 1, "yaw_rate_radps", 0, "compass_deg", 90),
                Rows.fix(10, 40, 0, 0),
                Rows.steady(10, 15, "speed_mps", 1, "yaw_rate_radps", 0, "compass_deg", 90));
        Heard heard = Heard.from(
                Heard.site("version: 3"),
                delayed(
                        rows,
                        (sensor, timeS) ->
                                sensor == Sensor.COMPASS ? 1.5 : sensor == Sensor.FIX && timeS > 0 ? 0.6 : 0));
        assertThat(heard.eventsOf(Event.Type.RELOCATED))
                .singleElement()
                .extracting(Event::timeUs)
                .isEqualTo(10_000_000L);
        assertThat(heard.last().xM()).isCloseTo(45, within(0.05));
    }

    @Test
    void aSensorThatWasOnlyLateIsSaidToBeGoodAgain() {
        Heard heard = Heard.from(
                Heard.site("version: 3"),
                delayed(
                        Rows.steady(0, 20, "speed_mps", 1, "gyro_z_radps", 0),
                        (sensor, timeS) -> sensor == Sensor.GYRO && timeS > 10 && timeS < 11.8 ? 11.8 - timeS : 0));
        assertThat(heard.events)
                .filteredOn(event -> event.health() != null)
                .map(event -> event.sensorName() + " " + event.health())
                .containsExactly("gyro STALE", "gyro GOOD");
    }

    @Test
    void aRobotWhoseWheelsFallSilentGoesOnGettingPosesThatSaySo() {
        Heard heard = Heard.from(
                Heard.site("version: 3"),
                Rows.join(Rows.fix(0, 0, 0, 0), Rows.straight(0, 1, 0.5), Rows.steady(1.1, 6, "compass_deg", 90)));
        assertThat(heard.last().timeUs()).isEqualTo(6_000_000);
        assertThat(heard.last().status()).isNotEqualTo(Status.TRACKING);
    }

    @Test
    void aBacklogAfterLiveRowsIsNamedOrElseUsedWithALongerLimit() {
        List<Row> before = Rows.join(Rows.fix(0, 0, 0, 0), Rows.straight(0, 10, 0.5));
        List<Row> hole = Rows.straight(10.1, 69.9, 1);
        List<Row> rows = Rows.join(before, Rows.straight(70, 72, 0.5), hole, Rows.straight(72.1, 80, 0.5));

        Heard refused = Heard.from(Heard.site("version: 3"), rows);
        assertThat(refused.rejections)
                .hasSize(hole.size())
                .allMatch(rejection -> rejection.reason() == Rejection.Reason.LATE
                        && rejection.detail().contains("time.max_late_s"));

        Site patient = Heard.site("version: 3", "time.max_late_s=120");
        Heard used = Heard.from(patient, rows);
        assertThat(used.rejections).isEmpty();
        assertThat(estimate(used.last()))
                .isEqualTo(estimate(Heard.from(patient, Rows.join(before, hole, Rows.straight(70, 80, 0.5)))
                        .last()));
        assertThat(used.last().xM()).isCloseTo(70, within(0.1));
    }

    @Test
    void aRestartedClockGoesOnInANewSegment() {
        Heard heard = Heard.from(
                Heard.site("version: 3"),
                Rows.join(
                        Rows.fix(Double.NaN, 0, 0, 0),
                        Rows.steady(100, 110, "speed_mps", 0, "boot_id", "a"),
                        Rows.steady(0, 10, "speed_mps", 0, "boot_id", "b")));
        assertThat(heard.poses).hasSize(202);
        assertThat(List.of(
                        heard.last().segment(),
                        heard.last().timeUs(),
                        heard.last().status()))
                .containsExactly(1, 10_000_000L, Status.TRACKING);
    }

    @ParameterizedTest
    @ValueSource(strings = {"current", "settled"})
    void theCorrectionTakesTheRobotsOwnOdometryToItsPose(String timing) {
        List<Row> rows = new ArrayList<>(Rows.fix(0, 10, -4, 2));
        DoubleFunction<Pose2> odometry =
                timeS -> new Pose2(50 + 2 * Math.sin(timeS / 4), 7 - 2 * Math.cos(timeS / 4), Angles.wrap(timeS / 4));
        for (int i = 0; i <= 1000; i++) {
            Pose2 own = odometry.apply(i / 50.0);
            rows.add(
                    i % 7 == 0
                            ? Rows.at(
                                    i / 50.0,
                                    "odom_x_m",
                                    own.xM(),
                                    "odom_y_m",
                                    own.yM(),
                                    "odom_yaw_rad",
                                    own.yawRad(),
                                    "gyro_z_radps",
                                    0.25)
                            : Rows.at(i / 50.0, "gyro_z_radps", 0.25));
        }
        assertThat(Heard.from(Heard.site("output: {timing: " + timing + "}"), rows)
                        .poses
                        .subList(10, 200))
                .allSatisfy(pose -> {
                    Pose2 composed = new Pose2(
                                    pose.estimates().get(Estimate.CORRECTION_X_M),
                                    pose.estimates().get(Estimate.CORRECTION_Y_M),
                                    pose.estimates().get(Estimate.CORRECTION_YAW_RAD))
                            .then(odometry.apply(pose.timeUs() / 1e6));
                    assertThat(Math.hypot(composed.xM() - pose.xM(), composed.yM() - pose.yM()))
                            .isLessThan(0.005);
                    assertThat(Angles.wrap(composed.yawRad() - pose.yawRad())).isCloseTo(0, within(0.002));
                });
        assertThat(Heard.from(Heard.site(""), Rows.join(Rows.fix(0, 0, 0, 0), Rows.straight(0, 1, 1)))
                        .last()
                        .estimates())
                .doesNotContainKey(Estimate.CORRECTION_X_M);
    }

    @Test
    void aFixWithNoTimeIsNotGivenThatOfALateRow() {
        Heard heard = Heard.from(
                Heard.site("version: 3"),
                Rows.join(
                        Rows.fix(0, 0, 0, 0),
                        Rows.straight(0, 9.9, 1),
                        Rows.fix(Double.NaN, 50, 0, 0),
                        Rows.steady(8.2, 8.2, "compass_deg", 90),
                        Rows.straight(10, 11, 1)));
        assertThat(heard.last().xM()).isCloseTo(51, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 2.9})
    void anotherSensorsStampsThatAreAheadStopNoPose(double aheadS) {
        List<Row> rows = new ArrayList<>(Rows.straight(0, 0.9, 1));
        for (int second = 1; second < 30; second++) {
            rows.addAll(Rows.straight(second, second + 0.9, 1));
            if (aheadS < 2 || second == 10) {
                rows.add(Rows.at(second + 0.9 + aheadS, "compass_deg", 90));
            }
        }
        assertThat(Heard.from(Heard.site("version: 3"), rows).poses).hasSize(300);
    }

    @Test
    void aFloodOfLateRowsIsCutOff() {
        List<Row> flood = IntStream.range(0, 9000)
                .mapToObj(i -> Rows.at(8.5 + 1e-5 * i, "compass_deg", 90))
                .toList();
        Heard heard = Heard.from(
                Heard.site("version: 3"), Rows.join(Rows.straight(0, 9.9, 1), flood, Rows.straight(10, 12, 1)));
        assertThat(heard.rejections)
                .hasSizeBetween(1000, 1500)
                .allMatch(rejection -> rejection.reason() == Rejection.Reason.OVERFLOW);
        assertThat(heard.poses).hasSize(121);
    }
}
