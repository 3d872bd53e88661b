package org.lodestream.stage.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lodestream.testing.Rows.at;
import static org.lodestream.testing.Rows.fix;
import static org.lodestream.testing.Rows.join;
import static org.lodestream.testing.Rows.steady;
import static org.lodestream.testing.Rows.straight;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.api.Localizer;
import org.lodestream.records.Batch;
import org.lodestream.records.Event;
import org.lodestream.records.Origin;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Script;
import org.lodestream.site.Site;
import org.lodestream.testing.Floor;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Rows;

class TimeRulesTest {
    private static final Site SITE = Heard.site("");
    private static final List<Row> CLEAN = join(fix(100, 0, 0, 0), straight(100, 110, 1));
    private static final List<Pose> EXPECTED = Heard.from(SITE, CLEAN).poses;

    private static Heard withInserted(int index, List<Row> extra) {
        List<Row> rows = new ArrayList<>(CLEAN);
        rows.addAll(index, extra);
        return Heard.from(SITE, rows);
    }

    @Test
    void disorderRepeatsAndBatchingChangeNothing() {
        Drive drive = Floor.SIMULATION.robot(1, Script.of(20));
        List<Pose> expected = Heard.from(Floor.site(), drive.rowsFromStart()).poses;
        Random random = new Random(4);
        for (int check = 0; check < 10; check++) {
            TreeMap<Double, Row> byArrival = new TreeMap<>();
            for (Row row : drive.rowsFromStart()) {
                for (int copy = random.nextInt(2); copy < 2; copy++) {
                    byArrival.put(row.timeUs() - drive.fixAt(0).timeUs() + random.nextDouble(200_000), row);
                }
            }
            List<Row> rows = List.copyOf(byArrival.values());
            Heard heard = new Heard();
            Localizer localizer = new Localizer(Floor.site(), heard);
            for (int from = 0; from < rows.size(); ) {
                int to = Math.min(rows.size(), from + 1 + random.nextInt(30));
                localizer.accept(new Batch("amr-01", rows.subList(from, to), Origin.line("log", from)));
                from = to;
            }
            localizer.finish();
            assertThat(heard.rejections).isEmpty();
            assertThat(heard.poses).hasSize(201).isEqualTo(expected);
        }
    }

    @Test
    void aVeryLargeRecordStartsARobot() {
        Heard heard = new Heard();
        Localizer localizer = new Localizer(SITE, heard);
        localizer.accept(new Batch("amr-01", CLEAN, new Origin("in", 0, 0, new byte[3_000_000])));
        localizer.finish();
        assertThat(heard.poses).isEqualTo(EXPECTED);
    }

    @Test
    void aRowWaitsForTheReorderDelay() {
        Heard heard = new Heard();
        Localizer localizer = new Localizer(SITE, heard);
        CLEAN.forEach(row -> localizer.accept("a", row));
        assertThat(heard.last().timeUs()).isEqualTo(109_700_000);
    }

    @Test
    void aLateRowIsRejected() {
        Heard heard = withInserted(50, List.of(at(103.05, "speed_mps", 9)));
        assertThat(heard.rejections).map(Rejection::reason).containsExactly(Rejection.Reason.LATE);
        assertThat(heard.poses).isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @CsvSource({"0, 2e9", "1, 2e9", "2, 2e9", "50, 2e9", "102, 2e9", "50, 500", "0, -1e6", "0, 0", "50, -1e6"})
    void oneWildTimeHarmsNothingWhereverItStands(int index, double timeS) {
        Heard heard = withInserted(index, List.of(at(timeS, "speed_mps", 9)));
        assertThat(heard.rejections).hasSize(1);
        assertThat(heard.poses).isEqualTo(EXPECTED);
        assertThat(heard.eventsOf(Event.Type.NEW_SEGMENT)).isEmpty();
    }

    @Test
    void aResentStretchIsNotIntegratedTwice() {
        Heard heard = withInserted(90, straight(100, 108, 1));
        assertThat(heard.poses).isEqualTo(EXPECTED);
        assertThat(heard.rejections).hasSize(81);
    }

    @Test
    void aRobotThatSleptKeepsItsPlace() {
        Heard heard = Heard.from(SITE, join(CLEAN, straight(110.1, 111, 0), straight(9000, 9001, 0)));
        assertThat(heard.eventsOf(Event.Type.NEW_SEGMENT)).hasSize(1);
        assertThat(heard.last().segment()).isEqualTo(1);
        assertThat(heard.last().xM()).isCloseTo(10.05, within(1e-9));
        assertThat(heard.last().sigmaXM()).isEqualTo(heard.poses.get(105).sigmaXM());
    }

    @Test
    void aRobotThatWentSilentAtSpeedIsLost() {
        Heard heard = Heard.from(SITE, join(CLEAN, straight(200, 201, 1)));
        assertThat(heard.last().xM()).isCloseTo(11, within(1e-9));
        assertThat(heard.last().status()).isEqualTo(Status.LOST);
    }

    @Test
    void aNewBootIdLetsTheClockStepBackAndTheOldOneIsThenLate() {
        Heard heard = Heard.from(
                SITE,
                join(
                        steady(100, 101, "speed_mps", 0, "boot_id", "a"),
                        steady(0, 1, "speed_mps", 0, "boot_id", "b"),
                        steady(101.1, 102, "speed_mps", 0, "boot_id", "a")));
        assertThat(heard.poses).hasSize(22);
        assertThat(heard.last().timeUs()).isEqualTo(1_000_000);
        assertThat(heard.rejections).hasSize(10).allMatch(rejection -> rejection.reason() == Rejection.Reason.LATE);
    }

    @Test
    void aHugeStepBackCountsOnlyOnceTheOldTimelineHasStopped() {
        Heard interleaved = Heard.from(
                SITE,
                IntStream.range(0, 100)
                        .boxed()
                        .flatMap(i -> Stream.of(straight(1e6 + i, 1e6 + i + 0.9, 0), straight(i, i + 0.9, 0))
                                .flatMap(List::stream))
                        .toList());
        assertThat(interleaved.last().segment()).isZero();
        Heard restarted = Heard.from(SITE, join(straight(1e6, 1e6 + 1, 0), straight(0, 10, 0)));
        assertThat(restarted.last().segment()).isEqualTo(1);
        assertThat(restarted.poses).hasSize(112);
    }

    @Test
    void aFixWithNoTimeAppliesAtTheNextReading() {
        Heard heard = Heard.from(SITE, join(straight(0, 1, 1), fix(Double.NaN, 7, 8, 0), straight(1.1, 2.1, 1)));
        assertThat(heard.poses.get(10).status()).isEqualTo(Status.INITIALIZING);
        assertThat(heard.poses.get(11).xM()).isEqualTo(7);
        assertThat(heard.last().xM()).isCloseTo(8, within(1e-9));
    }

    @Test
    void aSensorsTimeOffsetMovesItsReadings() {
        Heard heard = Heard.from(
                Heard.site("profiles: {p: {pose_fix: {time_offset_s: -0.5}}}"),
                join(straight(0, 1, 1), fix(1, 7, 8, 0), straight(1.1, 2, 1)));
        assertThat(heard.last().xM()).isCloseTo(8.5, within(1e-9));
    }

    @Test
    void aFloodAtOneInstantIsCutOff() {
        Heard heard = withInserted(
                50,
                IntStream.range(0, 1000)
                        .mapToObj(i -> at(104.85, "pitch_deg", i / 100.0))
                        .toList());
        assertThat(heard.rejections)
                .hasSize(1000 - 128)
                .allMatch(rejection -> rejection.reason() == Rejection.Reason.OVERFLOW);
        assertThat(heard.last().xM()).isCloseTo(10, within(1e-9));
    }

    @Test
    void aRobotOnTwoPartitionsRaisesOneEvent() {
        Heard heard = new Heard();
        Localizer localizer = new Localizer(SITE, heard);
        for (int i = 0; i < 10; i++) {
            localizer.accept(new Batch("a", List.of(CLEAN.get(i)), new Origin("t", i % 2, i, null)));
        }
        assertThat(heard.eventsOf(Event.Type.TWO_PARTITIONS)).hasSize(1);
    }

    @Test
    void aLogOfTwoRowsStillGivesItsPoses() {
        assertThat(Heard.from(SITE, straight(5, 5.1, 1)).poses).hasSize(2);
    }

    @Test
    void aFixWithNoTimeKeepsItsPlaceAmongRowsThatWaitForAJump() {
        Heard heard = Heard.from(
                SITE, join(CLEAN, straight(200, 200, 0), fix(Double.NaN, 70, 0, 0), straight(200.1, 201, 0)));
        assertThat(heard.eventsOf(Event.Type.RELOCATED)).map(Event::timeUs).containsExactly(200_100_000L);
        assertThat(heard.eventsOf(Event.Type.NEW_SEGMENT))
                .map(Event::detail)
                .singleElement()
                .asString()
                .startsWith("no reading from 110");
    }

    @Test
    void aFirstBootIdNamesTheRunningTimeline() {
        Heard heard = Heard.from(
                SITE,
                join(
                        CLEAN,
                        Rows.steady(110.1, 111, "speed_mps", 1, "boot_id", "a"),
                        Rows.steady(111.1, 112, "speed_mps", 1, "boot_id", "b")));
        assertThat(heard.eventsOf(Event.Type.NEW_SEGMENT)).map(Event::timeUs).containsExactly(111_100_000L);
    }

    @ParameterizedTest
    @CsvSource({"a, 3", "b, 1"})
    void totalsBridgeAGapButNotARestart(String bootAfter, double expectedM) {
        Heard heard = Heard.from(
                SITE,
                join(
                        fix(Double.NaN, 1, 0, 0),
                        Rows.steady(0, 5, "odom_x_m", 7, "odom_y_m", 0, "odom_yaw_rad", 0, "boot_id", "a"),
                        Rows.steady(20, 25, "odom_x_m", 9, "odom_y_m", 0, "odom_yaw_rad", 0, "boot_id", bootAfter)));
        assertThat(heard.last().xM()).isCloseTo(expectedM, within(1e-6));
    }

    @Test
    void aBootThatEndedAtOnceDoesNotHoldUpTheNext() {
        Heard heard = Heard.from(
                SITE,
                join(
                        Rows.steady(0, 9.9, "speed_mps", 0, "boot_id", "a"),
                        Rows.steady(11, 11.1, "speed_mps", 0, "boot_id", "b"),
                        Rows.steady(12, 21.9, "speed_mps", 0, "boot_id", "c")));
        assertThat(heard.rejections).hasSize(2);
        assertThat(heard.poses).hasSize(200);
    }
}
