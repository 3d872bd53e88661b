package org.lodestream.stage.order;

import org.lodestream.records.Outcome;
import org.lodestream.records.Row;
import org.lodestream.records.Sample;
import org.lodestream.records.Samples;
import org.lodestream.records.Sensor;
import org.lodestream.stage.Robot;

/** Sorts accepted rows into ticks, at each sensor's own time. */
final class ReorderBuffer {
    private static final int MAX_SAMPLES_AT_ONCE = 128;
    private static final int MAX_TICKS = 8192;

    static final String LIMITS =
            MAX_SAMPLES_AT_ONCE + " readings at one instant, or " + MAX_TICKS + " instants within the reorder delay";

    private ReorderBuffer() {}

    /** Returns false if there is no room for some of the row. */
    static boolean add(TickBuffer waiting, Row row, Robot robot) {
        boolean room = true;
        if (!addWhole(waiting, row, robot)) {
            for (Sample sample : row.packed()) {
                room &= add(waiting, row.timeUs() + robot.profile().timeOffsetUs(sample.sensor()), sample, robot);
            }
        }
        return room;
    }

    /** Most rows are the newest, and all their sensors have one offset. Such a row is a tick as it stands. */
    private static boolean addWhole(TickBuffer waiting, Row row, Robot robot) {
        long offsetUs = robot.profile().timeOffsetUs(Sensor.firstOf(row.packed().sensorBits()));
        for (int bits = row.packed().sensorBits(); bits != 0; bits &= bits - 1) {
            if (robot.profile().timeOffsetUs(Sensor.firstOf(bits)) != offsetUs) {
                return false;
            }
        }
        boolean fits = waiting.endsBefore(row.timeUs() + offsetUs) && waiting.size() < MAX_TICKS;
        if (fits) {
            waiting.put(row.timeUs() + offsetUs, row.packed());
        }
        return fits;
    }

    /** Returns false if there is no room. */
    static boolean add(TickBuffer waiting, long timeUs, Sample sample, Robot robot) {
        Samples before = waiting.at(timeUs);
        if (before.isEmpty() ? waiting.size() >= MAX_TICKS : before.size() >= MAX_SAMPLES_AT_ONCE) {
            return false;
        }
        Samples more = before.with(sample);
        if (more.size() == before.size()) {
            robot.out().outcome(Ordering.SOURCE, Outcome.UNUSED);
        }
        waiting.put(timeUs, more);
        return true;
    }
}
