package org.lodestream.stage.order;

import java.util.LinkedHashMap;
import java.util.Map;
import org.lodestream.records.Origin;
import org.lodestream.records.Outcome;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Times;
import org.lodestream.stage.Robot;

/** Gathers refused rows into one rejection for each record and reason, since every rejection carries the record. */
final class Rejections {
    private record Key(Origin origin, Rejection.Reason reason) {}

    private record Tally(String firstDetail, int rows) {}

    private final Robot robot;
    private final Map<Key, Tally> tallies = new LinkedHashMap<>();

    Rejections(Robot robot) {
        this.robot = robot;
    }

    void add(Origin origin, Rejection.Reason reason, Row row, String problem) {
        robot.out().outcome(Ordering.SOURCE, reason == Rejection.Reason.LATE ? Outcome.LATE : Outcome.INVALID);
        String subject =
                row.timeUs() == Row.NO_TIME ? "the pose fix " : "the row at " + Times.toDecimal(row.timeUs()) + " s ";
        tallies.merge(
                new Key(origin, reason),
                new Tally(subject + problem, 1),
                (old, next) -> new Tally(old.firstDetail, old.rows + 1));
    }

    void report() {
        tallies.forEach((key, tally) -> robot.out()
                .rejection(key.origin.reject(
                        robot.id(),
                        key.reason,
                        tally.rows == 1
                                ? tally.firstDetail
                                : tally.firstDetail + " (" + tally.rows + " such rows in the record)")));
        tallies.clear();
    }
}
