package org.lodestream.integrity.screening;

import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Notices when a sensor's noise has grown to many times what it has been. */
final class NoiseMonitor implements Stored {
    private static final double RECENT = 20;
    private static final int USUAL = 2000;
    private static final int ENOUGH = 200;
    private static final double GROWN = 6;
    /** White noise turns back on two readings in three, and real motion seldom. */
    private static final double REVERSING_SHARE = 0.5;
    /** The mean step between two readings of white noise, in sigmas. */
    private static final double STEP_SIGMAS = 1.13;

    private int steps;
    private double usualStep;
    private double recentStep;
    private double reversingShare;
    private boolean grown;

    /** Takes the step from one reading to the next, of a robot that moves. */
    void add(double step, boolean reversed) {
        // One jump is no noise.
        recentStep +=
                ((steps < ENOUGH ? step : Math.min(step, 3 * GROWN * Math.max(usualStep, recentStep))) - recentStep)
                        / RECENT;
        reversingShare += ((reversed ? 1 : 0) - reversingShare) / RECENT;
        grown = steps >= ENOUGH
                && (grown
                        ? recentStep > GROWN / 2 * usualStep
                        : recentStep > GROWN * usualStep
                                && reversingShare > REVERSING_SHARE
                                && step > GROWN * usualStep);
        steps = Math.min(steps + 1, USUAL);
        usualStep += (step - usualStep) / (grown ? 10 * USUAL : steps);
    }

    /** Of one reading, or 0 while the noise is as usual. */
    double grownSigma() {
        return grown ? recentStep / STEP_SIGMAS : 0;
    }

    @Override
    public void transfer(StateIo io) {
        steps = io.field(steps);
        usualStep = io.field(usualStep);
        recentStep = io.field(recentStep);
        reversingShare = io.field(reversingShare);
        grown = io.field(grown);
    }
}
