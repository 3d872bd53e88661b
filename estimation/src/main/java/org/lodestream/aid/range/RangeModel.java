package org.lodestream.aid.range;

import java.util.Map;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Channel;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Gate;
import org.lodestream.filter.InnovationCheck;
import org.lodestream.filter.LearnedError;
import org.lodestream.filter.Measurement;
import org.lodestream.geometry.Vector3;

/** A tag's states in the filter, and how a range corrects them. They are the errors of its scale and bias, and a slow error for each anchor in use. */
final class RangeModel {
    static final LearnedError SCALE = new LearnedError("range scale", LearnedError.Form.SCALE);
    static final LearnedError BIAS = new LearnedError("range bias", LearnedError.Form.OFFSET);
    static final Channel CHANNEL = Channel.of(RangePlugin.NAME, 0);
    private static final String BLOCK = "range";

    /** As a share of its sigma. A radio's delay changes as it warms. */
    private static final double BIAS_WANDER_PER_SQRT_S = 0.005;

    /** A height that is vaguer than the first is not known at all. The robot is then taken to be near the floor, within the second. */
    private static final double UNKNOWN_HEIGHT_SIGMA_M = 20;

    private static final double FLOOR_SIGMA_M = 1;

    /** No range pulls harder than one that is this many sigmas off. */
    private static final double MAX_PULL_SIGMAS = 4;

    private static final Gate NO_GATE = new Gate(0.999999999);

    private final Tag tag;

    RangeModel(Tag tag) {
        this.tag = tag;
    }

    private int calibration(Ekf filter) {
        return filter.block(BLOCK, tag.scaleSigma(), tag.biasSigmaM());
    }

    private static int slowError(Ekf filter, int slot) {
        return filter.block(BLOCK + slot, 0);
    }

    private double slowSigmaM(RangeAnchor anchor) {
        return Math.hypot(tag.slowSigmaM(), anchor.relativeSigmaM());
    }

    /** Gives the slot's state to that anchor. */
    void assign(Ekf filter, int slot, RangeAnchor anchor) {
        filter.reset(slowError(filter, slot), 0, Math.pow(slowSigmaM(anchor), 2));
    }

    /** What was learned at the wrong place gives way to what was found with the right one. */
    void restart(Ekf filter, double scale, double biasM) {
        int first = calibration(filter);
        filter.reset(first, scale, tag.scaleSigma() * tag.scaleSigma());
        filter.reset(first + 1, biasM, tag.biasSigmaM() * tag.biasSigmaM());
    }

    void widenBias(Ekf filter, double byM) {
        int bias = calibration(filter) + 1;
        filter.addCovariance(bias, bias, byM * byM);
    }

    /** Moves the states on to a range of that anchor. */
    void predict(Belief belief, int slot, RangeAnchor anchor, double movedM, double sinceS) {
        Ekf filter = belief.filter();
        filter.decay(slowError(filter, slot), Math.exp(-movedM / tag.slowLengthM()), slowSigmaM(anchor));
        filter.gaussMarkovStep(
                calibration(filter) + 1, sinceS, BIAS_WANDER_PER_SQRT_S * tag.biasSigmaM(), tag.biasSigmaM());
        int z = filter.model().positionIndex(2);
        if (z >= 0 && anchor.hasHeight() && filter.covariance(z, z) > UNKNOWN_HEIGHT_SIGMA_M * UNKNOWN_HEIGHT_SIGMA_M) {
            belief.placement().placeHeight(0, FLOOR_SIGMA_M * FLOOR_SIGMA_M);
        }
    }

    /** The error that no number of ranges lessens. With no motion sensor, nothing shows whether the body is ahead of the tag or behind it. */
    double lastingSigmaM(Ekf filter, RangeAnchor anchor) {
        return Math.hypot(anchor.sharedSigmaM(), filter.model().sensesMotion() ? 0 : tag.armM());
    }

    /** The range as if it were in clear sight. */
    Measurement measure(Belief belief, int slot, RangeAnchor anchor, double rangeM, double sigmaM) {
        Ekf filter = belief.filter();
        int first = calibration(filter);
        int slow = slowError(filter, slot);
        Vector3 armM = belief.bodyToSite().times(tag.positionM());
        // A heading that is only the course has no say in where the body is going, so a range must not be spent on it.
        Vector3 turningM = filter.model().sensesMotion() ? armM : Vector3.ZERO;
        RangeResidual equation = RangeResidual.of(
                rangeM,
                anchor.positionM(),
                belief.positionM().plus(armM.minus(turningM)),
                turningM,
                filter.value(first),
                filter.value(first + 1) + filter.value(slow));
        // The circle curves away from its tangent, which matters where the pose is vague and the anchor near.
        double curvedM = belief.sigmaM() * belief.sigmaM() / Math.max(equation.distanceM(), belief.sigmaM());
        // So does the tag's own circle round the body, which matters where the heading is vague.
        double swungM = tag.armM() * Math.min(1, belief.yawSigmaRad() * belief.yawSigmaRad());
        return filter.measurement(1)
                .row(0, equation.residual(), sigmaM * sigmaM + (curvedM * curvedM + swungM * swungM) / 2)
                .byState(0, first, equation.distanceM())
                .byState(0, first + 1, 1)
                .byState(0, slow, 1);
    }

    /**
     * Fuses the measurement that was last checked, and returns the probability that it met an obstacle. The filter takes only Gaussians, so it gets
     * the one that moves its mean and variance as the skewed likelihood does.
     */
    double fuse(Ekf filter, Measurement range, InnovationCheck check, AnchorTrack track) {
        RangeLikelihood likelihood =
                RangeLikelihood.of(check.innovation(), check.variance(), track.wallShare(tag), tag.wallExcessM());
        // A wall that the last range met adds much the same again, so its length is no news, and must not pull twice.
        double clear = (1 - likelihood.wallProbability()) / check.variance();
        double fresh = 1 - track.wallProbability;
        double score = check.passed() ? fresh * likelihood.score() + (1 - fresh) * clear * check.innovation() : 0;
        double curvature = check.passed() ? fresh * likelihood.curvature() + (1 - fresh) * clear : 0;
        double predictedM2 = check.variance() * (1 - 1 / filter.lastVarianceRatio());
        double information =
                Math.max(Math.max(curvature, 1e-3 * likelihood.weight()), Math.pow(score / MAX_PULL_SIGMAS, 2));
        double varianceM2 = Math.max(check.variance(), 1 / information);
        filter.update(range.row(0, score * varianceM2, varianceM2 - predictedM2), NO_GATE);
        return likelihood.wallProbability();
    }

    /** A tuner scores Gaussians, and would take walls for noise. So it hears the innovation that is as likely to a Gaussian as this one is to the mixture. */
    void report(Ekf filter, Measurement range, double wallShare) {
        filter.nis(range);
        InnovationCheck check = filter.lastCheck(NO_GATE);
        double nis = RangeLikelihood.of(check.innovation(), check.variance(), wallShare, tag.wallExcessM())
                        .cost()
                - Math.log(check.variance());
        filter.report(
                CHANNEL,
                range.row(
                        0,
                        Math.sqrt(Math.max(0, nis) * check.variance()),
                        check.variance() / filter.lastVarianceRatio()),
                tag.scale());
    }

    void reportLearned(Ekf filter, Map<LearnedError, LearnedError.Value> learned) {
        int first = filter.find(BLOCK);
        if (first >= 0) {
            learned.put(SCALE, filter.guess(first));
            learned.put(BIAS, filter.guess(new int[] {first + 1}, tag.scale()));
        }
    }
}
