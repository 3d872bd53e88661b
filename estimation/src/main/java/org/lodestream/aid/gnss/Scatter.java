package org.lodestream.aid.gnss;

import java.util.Arrays;
import org.lodestream.geometry.Vector3;
import org.lodestream.stage.Increment;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * Measures how far a receiver's fixes scatter, by how far each lies from the line between its neighbours once the robot's
 * own motion is taken out. It needs no heading and no pose, so it works while the filter refuses every fix.
 */
final class Scatter implements Stored {
    private static final int KEPT = 15;
    private static final int ENOUGH = 3;
    private static final double MAX_INTERVAL_S = 3;
    /** The median length of a two-dimensional error, in sigmas. */
    private static final double MEDIAN_SIGMAS = 1.177;

    /** The last two fixes, and where the open-loop path stood at each: east, north, x, y. */
    private double[] older = new double[0];

    private double[] newer = new double[0];
    private double betweenS;
    private double[] missesM = new double[KEPT];
    private int count;

    void add(Vector3 fixM, double intervalS, Increment step) {
        double[] newest = {fixM.x(), fixM.y(), step.odomXM, step.odomYM};
        if (older.length > 0 && intervalS > 0 && Math.max(intervalS, betweenS) <= MAX_INTERVAL_S) {
            double share = betweenS / (betweenS + intervalS);
            double[] bendM = new double[4];
            Arrays.setAll(bendM, i -> newer[i] - older[i] - share * (newest[i] - older[i]));
            double missM = Math.max(0, Math.hypot(bendM[0], bendM[1]) - Math.hypot(bendM[2], bendM[3]));
            missesM[count % KEPT] = missM / Math.sqrt(1 + share * share + (1 - share) * (1 - share));
            count = count + 1 == 2 * KEPT ? KEPT : count + 1;
        }
        older = newer;
        newer = newest;
        betweenS = intervalS;
    }

    /** Along one axis, or 0 while it is not known. A median, so that one jump or one wild fix is no scatter. */
    double sigmaM() {
        double[] sortedM = Arrays.copyOf(missesM, Math.min(count, KEPT));
        Arrays.sort(sortedM);
        return count < ENOUGH ? 0 : sortedM[(sortedM.length - 1) / 2] / MEDIAN_SIGMAS;
    }

    boolean isWellKnown() {
        return count >= KEPT;
    }

    @Override
    public void transfer(StateIo io) {
        older = io.field(older);
        newer = io.field(newer);
        betweenS = io.field(betweenS);
        missesM = io.field(missesM);
        count = io.field(count);
    }
}
