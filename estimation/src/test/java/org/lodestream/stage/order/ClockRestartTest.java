package org.lodestream.stage.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.records.Event;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.site.Site;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Rows;

class ClockRestartTest {
    private final Random random = new Random(3);

    private Row motion(double timeS) {
        return Rows.at(timeS, "speed_mps", 1 + 0.005 * random.nextGaussian(), "yaw_rate_radps", 0);
    }

    @ParameterizedTest
    @CsvSource({"20, 0, 0", "600, 0.25, 0", "600, 300, 31", "9000, 0.25, 0", "9000, 1000.05, 0", "9000, -500, 0"})
    void aClockThatRestartsStartsANewSegment(int firstRunS, double restartS, int lateRows) {
        Heard heard = Heard.from(
                Heard.site(""),
                IntStream.rangeClosed(0, 10 * (firstRunS + 60))
                        .mapToObj(i -> motion(i <= 10 * firstRunS ? i / 10.0 : restartS + (i - 1) / 10.0 - firstRunS))
                        .toList());

        assertThat(heard.rejections).hasSize(lateRows);
        assertThat(heard.eventsOf(Event.Type.NEW_SEGMENT)).hasSize(1);
        assertThat(heard.poses).filteredOn(pose -> pose.segment() == 1).hasSize(600 - lateRows);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1234})
    void aLongStretchThatIsSentAgainIsNoRestart(int fromRow) {
        List<Row> rows =
                IntStream.range(0, 6000).mapToObj(i -> motion(i / 10.0)).toList();
        Heard heard = Heard.from(Heard.site(""), Rows.join(rows.subList(0, 5000), rows.subList(fromRow, 6000)));

        assertThat(heard.poses).isEqualTo(Heard.from(Heard.site(""), rows).poses);
        assertThat(heard.rejections).extracting(Rejection::reason).containsOnly(Rejection.Reason.LATE);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "37, 1", "2999, 3", "10017, 1", "20301, 3"})
    void aResendOfHoursIsNotIntegratedTwice(int fromRow, int version) {
        List<Row> rows = IntStream.range(0, 60_000)
                .mapToObj(i -> motion(1.7e9 + i / 10.0))
                .toList();
        Site site = Heard.site("version: " + version);
        Heard heard = Heard.from(site, Rows.join(rows.subList(0, 59_000), rows.subList(fromRow, 60_000)));

        assertThat(heard.eventsOf(Event.Type.NEW_SEGMENT)).isEmpty();
        assertThat(heard.poses).hasSize(60_000);
        assertThat(heard.last().xM()).isEqualTo(Heard.from(site, rows).last().xM());
        assertThat(heard.rejections).extracting(Rejection::reason).containsOnly(Rejection.Reason.LATE);
    }

    @Test
    void onlyTheLastDayIsRemembered() {
        LongTermFingerprints prints = new LongTermFingerprints();
        List<Row> rows =
                IntStream.range(0, 3000).mapToObj(i -> motion(30 * i + 1)).toList();
        rows.forEach(prints::add);
        assertThat(rows).filteredOn(prints::has).isEqualTo(rows.subList(120, 3000));

        Row afterAYear = motion(30 * 1_000_000);
        prints.add(afterAYear);
        assertThat(prints.has(afterAYear)).isTrue();
        assertThat(rows).noneMatch(prints::has);
    }

    @Test
    void aStartPoseThatIsSentAgainWithItsReadingsDoesNotMoveTheRobotBack() {
        Site site = Heard.site("version: 2");
        List<Row> rows = new ArrayList<>(List.of(Row.untimed()
                .set("fix_x_m", 5)
                .set("fix_y_m", 0)
                .set("fix_yaw_rad", 0)
                .build()));
        IntStream.range(0, 200)
                .forEach(step -> rows.add(Row.at(100_000L * step)
                        .set("speed_mps", 1 + 0.001 * step)
                        .build()));

        List<Row> resent =
                Stream.concat(rows.stream().limit(100), rows.stream()).toList();

        assertThat(Heard.from(site, resent).poses).hasSize(200).isEqualTo(Heard.from(site, rows).poses);
    }
}
