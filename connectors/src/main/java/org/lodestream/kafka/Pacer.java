package org.lodestream.kafka;

import java.util.concurrent.locks.LockSupport;
import org.lodestream.records.Row;

/** Holds rows back until they are due, at a multiple of the speed at which they were recorded. */
public final class Pacer {
    private static final long MAX_WAIT_US = 10_000_000;

    private final double speed;
    private long latestUs = Row.NO_TIME;
    private long dueNs;

    public Pacer(double speed) {
        this.speed = speed;
    }

    /** Waits until the row is due. A jump of the log's clock is not waited out. */
    public void await(long timeUs) {
        if (timeUs == Row.NO_TIME) {
            return;
        }
        if (latestUs == Row.NO_TIME || Math.abs(timeUs - latestUs) > MAX_WAIT_US) {
            dueNs = System.nanoTime();
            latestUs = timeUs;
        } else if (timeUs > latestUs) {
            dueNs += (long) ((timeUs - latestUs) * 1000 / speed);
            latestUs = timeUs;
        }
        LockSupport.parkNanos(dueNs - System.nanoTime());
    }
}
