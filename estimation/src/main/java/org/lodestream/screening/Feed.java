package org.lodestream.screening;

import java.util.Arrays;
import org.lodestream.records.Source;
import org.lodestream.stage.Increment;

/** How one sensor's values change from reading to reading, and what that says of the sensor. */
final class Feed {
    /** A sensor has shown its noise once its value has turned back this often. */
    private static final int REVERSALS_OF_NOISE = 10;

    private static final double PROMPT_SHARE = 0.7;
    /** A magnetometer that changes on this share of its readings is too fine to hold one value, even at rest. */
    private static final double FINE_SHARE = 0.95;

    private static final double NOISY_REVERSAL_SHARE = 0.15;
    private static final int MIN_RUN = 10;
    private static final double MIN_RUN_S = 0.3;
    /** A run of equal readings is too long at this many times the longest that the sensor has had lately. */
    private static final double RUNS_TO_STICK = 6;

    private static final double STEPS_TO_JUMP = 2;
    private static final double APART_S = 5;
    private static final double FORGETTING = 0.999;
    /** A gyro's drift adds up to a turn in time, so turns count only for about this long. */
    private static final double TURN_MEMORY_S = 10;

    final Source source;
    final Pulse pulse = new Pulse();
    final Noise noise = new Noise();

    private double[] last = new double[0];
    private double lastChange;
    private int changes;
    private int reversals;
    private double reversalShare;
    private double largestStep;
    /** The share of its changes that came at once, with no repeat before them. */
    private double promptShare;

    /** Of the present run of equal readings. Those that came at rest, where they may be right, are not counted. */
    private int run;

    private int lastRun;
    private double runS;
    private double movedM;
    private double turnedRad;
    private double longestRun;
    private double usualMovedM;

    /** Between the last two readings. */
    double intervalS;

    boolean stuck;
    /** The last reading is an old one, from a place that the robot has left. */
    boolean outdated;
    /** How far the last reading stepped, if that was far more than any before it, and otherwise 0. */
    double jump;
    /** What holding the last value missed of its integral, if it has just changed after a run as long as the one before. */
    double missed;

    @SuppressWarnings("unused") // Avro restores stored feeds through it.
    private Feed() {
        this(Source.DRIVE);
    }

    Feed(Source source) {
        this.source = source;
    }

    void pass(Increment step) {
        runS += step.parked && excusedAtRest() ? 0 : step.dtS;
        movedM += step.distanceM();
        turnedRad = turnedRad * Math.max(0, 1 - step.dtS / TURN_MEMORY_S) + step.turnRad;
    }

    /** The next reading is then neither a repeat nor a jump. */
    void forgetValue() {
        last = new double[0];
    }

    double runS() {
        return runS;
    }

    /** The array is kept. Values that may repeat for any time, such as commands, never stick. */
    void read(double[] values, boolean resting, boolean mayRepeat) {
        intervalS = pulse.beat(source);
        if (source == Source.POSE_FIX && intervalS > APART_S) {
            // A dock sends the same fix at every visit.
            forgetValue();
        }
        jump = 0;
        missed = 0;
        if (!Arrays.equals(last, values)) {
            change(values, resting, mayRepeat);
            return;
        }
        run += resting && excusedAtRest() ? 0 : 1;
        // A commanded speed turns back too, but only once for each ramp.
        boolean noisy = reversals >= REVERSALS_OF_NOISE
                && !mayRepeat
                && (source != Source.DRIVE || reversalShare > NOISY_REVERSAL_SHARE);
        stuck |= (noisy && run >= MIN_RUN + RUNS_TO_STICK * longestRun && runS >= MIN_RUN_S) || shouldHaveChanged();
        outdated = stuck
                || (source == Source.CAMERA && noisy)
                || switch (source) {
                    case GNSS -> movedM > 0 || runS < 1;
                    case MAGNETOMETER -> changes > REVERSALS_OF_NOISE && movedM + Math.abs(turnedRad) > 0.1;
                    case CAMERA, POSE_FIX, COMPASS ->
                        Math.abs(turnedRad) > 0.05 || (source != Source.COMPASS && movedM > 0.05);
                    default -> false;
                };
        if (source == Source.GNSS && !outdated) {
            runS = 0;
        }
    }

    /** Many drivers report a plain zero, or hold their value, while the robot stands. */
    private boolean excusedAtRest() {
        return source == Source.MAGNETOMETER ? promptShare < FINE_SHARE : source != Source.GNSS;
    }

    private boolean shouldHaveChanged() {
        return switch (source) {
            case GNSS -> movedM > 3 + 3 * usualMovedM && runS > 2.5;
            case MAGNETOMETER ->
                run >= MIN_RUN + RUNS_TO_STICK * longestRun
                        && (Math.abs(turnedRad) > 0.5 || (changes > REVERSALS_OF_NOISE && movedM > 2));
            case COMPASS -> Math.abs(turnedRad) > 0.5 && runS > 2.5;
            case CAMERA, POSE_FIX -> run >= 3 && movedM + Math.abs(turnedRad) > 0.5 + 3 * usualMovedM;
            default -> false;
        };
    }

    private void change(double[] values, boolean resting, boolean mayRepeat) {
        int count = values.length;
        double step = 0;
        double sum = 0;
        for (int i = 0; count == last.length && i < count; i++) {
            step = Math.max(step, Math.abs(values[i] - last[i]));
            sum += values[i] - last[i];
        }
        jump = changes > 2 * REVERSALS_OF_NOISE && step > STEPS_TO_JUMP * largestStep ? step : 0;
        missed = !mayRepeat
                        && !stuck
                        && reversals >= REVERSALS_OF_NOISE
                        && promptShare > PROMPT_SHARE
                        && run >= MIN_RUN / 2
                        && Math.abs(run - lastRun) <= run / 4
                        && runS >= MIN_RUN_S
                ? step * runS / 2
                : 0;

        // One fault must not hide the next, so a jump or a freeze teaches only a little of its size.
        largestStep = jump > 0 ? 1.5 * largestStep : Math.max((resting ? 1 : FORGETTING) * largestStep, step);
        longestRun = stuck ? Math.min(run, 2 * longestRun + 2) : Math.max(FORGETTING * longestRun, run);
        usualMovedM += stuck ? 0 : (movedM - usualMovedM) / Math.min(changes + 1, 10);
        reversals = Math.min(reversals + (sum * lastChange < 0 ? 1 : 0), 1000);
        changes = Math.min(changes + 1, 1000);
        // A camera changes its markers, and a compass wraps.
        if (!resting && !mayRepeat && source != Source.CAMERA && source != Source.COMPASS) {
            noise.add(step, sum * lastChange < 0);
        }
        reversalShare += ((sum * lastChange < 0 ? 1 : 0) - reversalShare) / Math.min(changes, 200);
        lastChange = sum;
        promptShare += ((run == 0 ? 1 : 0) - promptShare) / Math.min(changes, 200);
        last = values;
        lastRun = run;
        run = 0;
        runS = 0;
        movedM = 0;
        turnedRad = 0;
        stuck = false;
        outdated = false;
    }
}
