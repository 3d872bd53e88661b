package org.lodestream.integrity;

import org.lodestream.filter.Trial;
import org.lodestream.records.Condition;
import org.lodestream.records.Health;
import org.lodestream.records.Source;
import org.lodestream.records.Text;
import org.lodestream.stage.Findings;

/** All that is known of the health of one sensor of one robot. Times are on the belief's clock. */
final class HealthRecord {
    /** Refusals are judged over about this long. */
    private static final double MEMORY_S = 8;

    private static final double LAPSES_S = 15;
    private static final double MAX_SHARE_PER_TRIAL = 0.25;
    /** A passing disturbance of four seconds stays below the first, and a sensor must be mostly right to reach the second. */
    private static final double DISAGREES_ABOVE = 0.55;

    private static final double AGREES_BELOW = 0.2;

    private static final double STRAIN_TRIALS = 5;
    private static final double MAX_STRAIN = 2;

    final Source source;
    Condition condition = Condition.GOOD;
    double faultyAtS;
    double readAtS;
    double fusedAtS = Double.NaN;
    double jumpedAtS = Double.NEGATIVE_INFINITY;
    /** The mean of the last few test ratios. */
    double strain;

    private double triedAtS = Double.NaN;
    private double innovation = Double.NaN;
    private double variance = Double.NaN;
    private double testRatio = Double.NaN;
    private double refusedShare;
    private boolean refused;

    /** What has been found of the sensor by other means than its gate, why, and until when that holds. */
    Condition charge = Condition.GOOD;

    String reason = "";
    double chargedUntilS;
    /** While the charge holds, the sensor's readings do not move the robot. */
    boolean setAside;

    @SuppressWarnings("unused") // Avro restores stored records through it.
    private HealthRecord() {
        this(Source.DRIVE);
    }

    HealthRecord(Source source) {
        this.source = source;
    }

    /** A refusal is excused where the pose, and not this sensor, is the likely cause. */
    void note(Trial trial, double nowS, boolean excused) {
        double share = Double.isNaN(triedAtS) ? 0 : Math.min(MAX_SHARE_PER_TRIAL, (nowS - triedAtS) / MEMORY_S);
        refusedShare += share * ((trial.passed() || excused ? 0 : 1) - refusedShare);
        refused = refusedShare > (refused ? AGREES_BELOW : DISAGREES_ABOVE);
        triedAtS = nowS;
        strain += (Math.min(MAX_STRAIN, trial.testRatio()) - strain) / STRAIN_TRIALS;
        fusedAtS = trial.passed() ? nowS : fusedAtS;
        innovation = trial.innovation();
        variance = trial.variance();
        testRatio = trial.testRatio();
    }

    boolean isCharged(double nowS) {
        return charge != Condition.GOOD && nowS < chargedUntilS;
    }

    Condition judge(Findings found, double nowS) {
        if (refused && nowS - triedAtS > LAPSES_S && (source == Source.DRIVE || source == Source.GYRO)) {
            // These two are only tested against each other, and the other may be gone.
            refused = false;
            refusedShare = 0;
        }
        if (found.isStale(source)) {
            return Condition.STALE;
        }
        if (found.isStuck(source)) {
            return Condition.STUCK;
        }
        return isCharged(nowS)
                ? charge
                : found.isNoisy(source) ? Condition.OVERCONFIDENT : refused ? Condition.DISAGREEING : Condition.GOOD;
    }

    String describe(Condition next, Findings found, double nowS) {
        String why = next == Condition.GOOD
                ? " again"
                : found.isStale(source)
                        ? Text.format(": no usable reading for %.1f s", nowS - readAtS)
                        : found.isStuck(source)
                                ? ": it repeats one reading"
                                : isCharged(nowS)
                                        ? ": " + reason
                                        : found.isNoisy(source)
                                                ? ": its noise has grown to many times what it was"
                                                : ": most of its readings do not fit the pose";
        return source.label() + " is " + next.label() + why;
    }

    Health toHealth(double nowS) {
        return new Health(source, condition, nowS - readAtS, nowS - fusedAtS, innovation, variance, testRatio);
    }
}
