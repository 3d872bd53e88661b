package org.lodestream.stage.odometry;

import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Tells a small rate that swings about zero, as a standing robot's does, from one that creeps one way. */
final class ZeroRateDetector implements Stored {
    private static final double READINGS = 40;
    private static final double CREEP_SHARE = 0.6;
    /** A robot that backs up has one. */
    private static final int MIN_REVERSALS = 3;

    private double mean;
    private double meanSize;
    private double last;
    private int reversals;

    /** A rate beyond the limit is motion, and starts the judgement afresh. */
    void read(double rate, double limit) {
        boolean small = Math.abs(rate) <= limit;
        mean = small ? mean + (rate - mean) / READINGS : 0;
        meanSize = small ? meanSize + (Math.abs(rate) - meanSize) / READINGS : 0;
        reversals = small ? Math.min(MIN_REVERSALS, reversals + (rate * last < 0 ? 1 : 0)) : 0;
        last = rate == 0 ? last : rate;
    }

    boolean swings() {
        return reversals >= MIN_REVERSALS && Math.abs(mean) < CREEP_SHARE * meanSize;
    }

    @Override
    public void transfer(StateIo io) {
        mean = io.field(mean);
        meanSize = io.field(meanSize);
        last = io.field(last);
        reversals = io.field(reversals);
    }
}
