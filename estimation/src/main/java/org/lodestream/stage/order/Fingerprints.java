package org.lodestream.stage.order;

import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * A few rows of a timeline, by their hashes. Rows that are sent again match them, and the rows of a clock that has
 * restarted do not.
 */
final class Fingerprints implements Stored {
    private static final int MOST = 38;
    /** A clock restarts near where it began, so the first few are always kept. */
    private static final int FIRST = 6;

    private static final long NEAR_US = 1_000_000;

    /** Of each row, oldest first: its time, the hash of its sensors, and that of its readings. */
    private long[] timesUs = new long[0];

    private int[] sensorHashes = new int[0];
    private int[] hashes = new int[0];

    private long everyUs = NEAR_US;
    private long dueUs = OrderState.NEVER;
    /** The stretch in which rows are known to be sent again. */
    private long resentFromUs;

    private long resentToUs;
    /** The first and last of the late rows that have followed each other since the timeline last went on. */
    private long runFromUs;

    private long runToUs = OrderState.NEVER;

    /** False for a timeline that was restored from a release that kept no fingerprints. */
    boolean fromStart;

    private final LongTermFingerprints longTerm = new LongTermFingerprints();
    private long longTermDueUs = OrderState.NEVER;

    void add(Row row, long maxResendUs) {
        runToUs = OrderState.NEVER;
        if (row.timeUs() >= longTermDueUs) {
            longTermDueUs = longTerm.add(row);
        }
        if (row.timeUs() < dueUs) {
            return;
        }
        long oldestUs = row.timeUs() - maxResendUs - everyUs;
        if (timesUs.length > FIRST && timesUs[FIRST] < oldestUs) {
            keep(i -> i < FIRST || timesUs[i] >= oldestUs);
        }
        if (timesUs.length == MOST) {
            keep(i -> i < FIRST || i % 2 == 1);
            everyUs *= 2;
        }
        int at = timesUs.length;
        timesUs = Arrays.copyOf(timesUs, at + 1);
        sensorHashes = Arrays.copyOf(sensorHashes, at + 1);
        hashes = Arrays.copyOf(hashes, at + 1);
        timesUs[at] = row.timeUs();
        sensorHashes[at] = sensorsOf(row);
        hashes[at] = row.samples().hashCode();
        dueUs = row.timeUs() + everyUs;
    }

    /** Whether the row has come before, or follows one that has and is not yet near the next fingerprint. */
    boolean isResent(Row row) {
        for (int i = 0; i < timesUs.length; i++) {
            if (timesUs[i] == row.timeUs() && hashes[i] == row.samples().hashCode()) {
                resentFromUs = row.timeUs();
                resentToUs = i + 1 < timesUs.length ? timesUs[i + 1] : Long.MAX_VALUE;
                if (i + 1 < timesUs.length && resentToUs - resentFromUs > 2 * everyUs) {
                    // Those in between have been dropped.
                    resentToUs = resentFromUs + LongTermFingerprints.REACH_US;
                }
                return true;
            }
        }
        if (longTerm.has(row)) {
            resentFromUs = row.timeUs();
            resentToUs = resentFromUs + LongTermFingerprints.REACH_US;
            return true;
        }
        boolean follows = Math.abs(row.timeUs() - resentFromUs) <= NEAR_US && row.timeUs() < resentToUs;
        resentFromUs = follows ? row.timeUs() : resentFromUs;
        return follows;
    }

    boolean covers(long timeUs) {
        return longTerm.covers(timeUs);
    }

    /** Whether rows from long ago that have matched nothing so far may still prove to be sent again. */
    boolean mayYetMatch(List<Row> rows) {
        LongSummaryStatistics spanUs = rows.stream().mapToLong(Row::timeUs).summaryStatistics();
        return longTerm.isAhead(spanUs.getMin(), spanUs.getMax()) && !contradict(rows);
    }

    /** Whether a late row could be that of a restarted clock: it lies where the timeline began, or continues a long run of late rows. */
    boolean mayRestart(Row row, long maxGapUs) {
        runFromUs = Math.abs(row.timeUs() - runToUs) > maxGapUs ? row.timeUs() : runFromUs;
        runToUs = row.timeUs();
        return timesUs.length > 0
                && ((fromStart && runFromUs < timesUs[0] + (FIRST - 2) * NEAR_US) || runToUs - runFromUs > maxGapUs);
    }

    /** Whether rows that have matched no fingerprint began before all of them, or have passed one of their own kind. */
    boolean contradict(List<Row> rows) {
        LongSummaryStatistics spanUs = rows.stream().mapToLong(Row::timeUs).summaryStatistics();
        return timesUs.length > 0
                && ((fromStart && spanUs.getMin() < timesUs[0] - NEAR_US)
                        || IntStream.range(0, timesUs.length)
                                .anyMatch(i -> timesUs[i] >= spanUs.getMin()
                                        && timesUs[i] + NEAR_US <= spanUs.getMax()
                                        && rows.stream()
                                                .anyMatch(row -> Math.abs(row.timeUs() - timesUs[i]) <= NEAR_US
                                                        && sensorsOf(row) == sensorHashes[i])));
    }

    private void keep(IntPredicate wanted) {
        int[] kept = IntStream.range(0, timesUs.length).filter(wanted).toArray();
        if (kept.length < timesUs.length) {
            timesUs = IntStream.of(kept).mapToLong(i -> timesUs[i]).toArray();
            sensorHashes = IntStream.of(kept).map(i -> sensorHashes[i]).toArray();
            hashes = IntStream.of(kept).map(i -> hashes[i]).toArray();
        }
    }

    private static int sensorsOf(Row row) {
        int hash = 0;
        for (Sample sample : row.samples()) {
            hash = 31 * hash + sample.sensor().name().hashCode();
        }
        return hash;
    }

    @Override
    public void transfer(StateIo io) {
        timesUs = io.field(timesUs);
        sensorHashes = io.field(sensorHashes);
        hashes = io.field(hashes);
        everyUs = io.field(everyUs);
        dueUs = io.field(dueUs);
        resentFromUs = io.field(resentFromUs);
        resentToUs = io.field(resentToUs);
        runFromUs = io.field(runFromUs);
        runToUs = io.field(runToUs);
        fromStart = io.field(fromStart);
        if (io.version() >= 3) {
            longTerm.transfer(io);
            longTermDueUs = io.field(longTermDueUs);
        }
    }
}
