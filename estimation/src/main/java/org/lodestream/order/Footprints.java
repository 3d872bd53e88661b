package org.lodestream.order;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;

/**
 * A few rows of a timeline, by their hashes. Rows that are sent again tread in them, and the rows of a clock that has
 * restarted do not.
 */
final class Footprints {
    private static final int MOST = 32;
    /** A clock restarts near where it began, so the first few are never thinned out. */
    private static final int FIRST = 6;

    private static final long NEAR_US = 1_000_000;

    static final class Print {
        long timeUs;
        int sensors;
        int hash;

        boolean isOf(Row row) {
            return row.timeUs() == timeUs && row.samples().hashCode() == hash;
        }
    }

    /** Oldest first. */
    private final List<Print> prints = new ArrayList<>();

    private long everyUs = NEAR_US;
    private long dueUs = OrderState.NEVER;
    /** The stretch in which rows are known to be sent again. */
    private long resentFromUs;

    private long resentToUs;
    /** The first and last of the late rows that have followed each other since the timeline last went on. */
    private long runFromUs;

    private long runToUs = OrderState.NEVER;

    /** False for a timeline that was restored from a release that kept no footprints. */
    boolean fromStart;

    void add(Row row, long maxResendUs) {
        runToUs = OrderState.NEVER;
        if (row.timeUs() < dueUs) {
            return;
        }
        prints.removeIf(print -> print.timeUs < row.timeUs() - maxResendUs - everyUs);
        if (prints.size() == MOST) {
            for (int i = MOST - 2; i >= FIRST; i -= 2) {
                prints.remove(i);
            }
            everyUs *= 2;
        }
        Print print = new Print();
        print.timeUs = row.timeUs();
        print.sensors = sensorsOf(row);
        print.hash = row.samples().hashCode();
        prints.add(print);
        dueUs = row.timeUs() + everyUs;
    }

    /** Whether the row has come before, or follows one that has and is not yet near the next footprint. */
    boolean isResent(Row row) {
        for (int i = 0; i < prints.size(); i++) {
            if (prints.get(i).isOf(row)) {
                resentFromUs = row.timeUs();
                resentToUs = i + 1 < prints.size() ? prints.get(i + 1).timeUs : Long.MAX_VALUE;
                return true;
            }
        }
        boolean follows = Math.abs(row.timeUs() - resentFromUs) <= NEAR_US && row.timeUs() < resentToUs;
        resentFromUs = follows ? row.timeUs() : resentFromUs;
        return follows;
    }

    /** Whether a late row could be that of a restarted clock: it lies where the timeline began, or continues a long run of late rows. */
    boolean mayRestart(Row row, long maxGapUs) {
        runFromUs = Math.abs(row.timeUs() - runToUs) > maxGapUs ? row.timeUs() : runFromUs;
        runToUs = row.timeUs();
        return !prints.isEmpty()
                && ((fromStart && runFromUs < prints.get(0).timeUs + (FIRST - 2) * NEAR_US)
                        || runToUs - runFromUs > maxGapUs);
    }

    /** Whether rows that have trodden in no footprint began before all of them, or have passed one of their own kind. */
    boolean contradict(List<Row> rows) {
        LongSummaryStatistics timesUs = rows.stream().mapToLong(Row::timeUs).summaryStatistics();
        return !prints.isEmpty()
                && ((fromStart && timesUs.getMin() < prints.get(0).timeUs - NEAR_US)
                        || prints.stream()
                                .anyMatch(print -> print.timeUs >= timesUs.getMin()
                                        && print.timeUs + NEAR_US <= timesUs.getMax()
                                        && rows.stream()
                                                .anyMatch(row -> Math.abs(row.timeUs() - print.timeUs) <= NEAR_US
                                                        && sensorsOf(row) == print.sensors)));
    }

    private static int sensorsOf(Row row) {
        int hash = 0;
        for (Sample sample : row.samples()) {
            hash = 31 * hash + sample.sensor().name().hashCode();
        }
        return hash;
    }
}
