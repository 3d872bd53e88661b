package org.lodestream.integrity;

import org.lodestream.filter.Belief;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Status;
import org.lodestream.site.Site;

/**
 * How far a pose is to be believed.
 *
 * @param inflationSigmaM what the published ellipse gains along each axis while it is not settled whether a source or the pose is wrong
 */
public record Confidence(Status status, double inflationSigmaM) {
    /** At worst the robot goes the other way, so it may be off by twice the way driven while the pose does not fit. */
    private static final double INFLATION_PER_M = 2;

    /** A misfit that lasts for less is noise. One that outlasts the second is no passing forklift. */
    private static final double HARMLESS_M = 0.3;

    private static final double PASSING_M = 4;

    /** Sound readings have a mean test ratio well below this. Each unit above it adds so many of the pose's own sigmas. */
    private static final double SOUND_TEST_RATIO = 0.4;

    private static final double SIGMAS_PER_TEST_RATIO = 6;

    /** A robot that may be off by this much is not tracking, however vague a site lets tracking be. */
    static final double MAX_TRACKING_INFLATION_M = 1.5;

    /** The mean test ratio is about the small errors that a very sure filter overlooks. */
    private static final double MAX_INFLATED_SIGMA_M = 0.1;

    static Confidence of(Arbiter arbiter, ArbiterState state, Belief belief, Site.StatusRules rules) {
        double inflationM = inflationM(arbiter, state, rules);
        double excessM = SIGMAS_PER_TEST_RATIO
                * (state.health.meanTestRatio() - SOUND_TEST_RATIO)
                * Math.min(belief.sigmaM(), MAX_INFLATED_SIGMA_M);
        double inflationSigmaM = Math.max(inflationM / 2, excessM);
        double sigmaM = Math.hypot(belief.sigmaM(), inflationSigmaM);
        boolean blind = belief.filter().model().hasOdometry()
                ? !state.health.isGood(HealthSource.DRIVE)
                : belief.filter().model().sensesMotion() && state.health.isMotionAtFault();
        Status status;
        if (!belief.placed()) {
            status = Status.INITIALIZING;
        } else if (state.lost || sigmaM > rules.lostSigmaM()) {
            status = Status.LOST;
        } else {
            status = arbiter.couldTrackBy(sigmaM)
                            && inflationM < MAX_TRACKING_INFLATION_M
                            && !blind
                            && arbiter.isConfirmed()
                    ? Status.TRACKING
                    : Status.COASTING;
        }
        return new Confidence(status, inflationSigmaM);
    }

    private static double inflationM(Arbiter arbiter, ArbiterState state, Site.StatusRules rules) {
        double inflationM = state.unmodelled.inflationM();
        // A misfit alone makes a robot lost only by refuting it, so that a lost robot stays lost.
        double mostM = 1.5 * rules.lostSigmaM();
        for (AidStatus aid : state.aids) {
            double saysM = Math.max(
                    aid.disputes() && aid.reachable ? aid.offM : 0,
                    Math.min(mostM, INFLATION_PER_M * Math.max(aid.misfitM - HARMLESS_M, aid.refusedM - PASSING_M)));
            inflationM = saysM > inflationM && !arbiter.isHeldAgainst(aid.source) ? saysM : inflationM;
        }
        return inflationM;
    }
}
