package org.lodestream.integrity;

import org.lodestream.filter.Belief;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Event;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/**
 * Hears what each source says of one robot's pose, and decides whether an offered place replaces it.
 * It lives for one tick.
 */
public final class Arbiter {
    /** A source's errors stay the same while the robot stands, so agreement then counts for this share of its time. */
    public static final double STANDING_WORTH = 0.2;

    /** A robot may be carried while it stands, so a source that has been silent for longer is no evidence against another. */
    private static final double EVIDENCE_HOLDS_S = 5;

    private static final double REACH_SIGMAS = 5;
    /** Wheels can be wrong by this share of the way in ways that the filter does not expect. */
    private static final double SLACK_SHARE = 0.3;

    private static final double CARRIED_MPS = 2;

    private static final double LOST_AFTER_M = 8;
    /** A metre that fits makes up for this many that did not. */
    private static final double FORGIVING = 2;

    private final ArbiterState state;
    private final Belief belief;
    private final Site.StatusRules rules;
    private final double patienceS;
    private final Tick tick;
    private final Robot robot;

    /** The patience is the longest that a stream of places must hold its case against the pose. */
    public Arbiter(
            ArbiterState state, Belief belief, Site.StatusRules rules, double patienceS, Tick tick, Robot robot) {
        this.state = state;
        this.belief = belief;
        this.rules = rules;
        this.patienceS = patienceS;
        this.tick = tick;
        this.robot = robot;
    }

    public SensorHealth health() {
        return state.health;
    }

    /** Begins the tick, before the prediction. The int is the set of sources that the profile uses. */
    public void open(int used) {
        Increment step = tick.increment();
        belief.advanceClock(step.startsSegment() ? 2 * EVIDENCE_HOLDS_S : step.dtS);
        state.health.open(step.findings(), used, belief.clockS());
        state.unmodelled.pass(step, isConfirmed() || state.unmodelled.inflationM() > 0, belief, state.health);
        state.slackM += step.startsSegment()
                ? Double.POSITIVE_INFINITY
                : SLACK_SHARE * step.distanceM()
                        + (step.parked || state.health.isMotionAtFault()
                                ? Math.max(CARRIED_MPS, step.findings().cruiseMps) * step.dtS
                                : 0);
    }

    /** Ends the tick, after the aids. */
    public void close() {
        state.health.close(tick, robot);
        state.lost |= belief.placed() && needsPlace();
    }

    /** A reading puts the robot this far from the pose, which is near enough. */
    public void agree(HealthSource source, double offM, double sigmaM) {
        support(state.statusOf(source));
        state.unmodelled.agree(offM, sigmaM, belief, state.health);
    }

    /** A reading fits the pose, as it would fit many another. */
    public void agree(HealthSource source) {
        AidStatus aid = state.statusOf(source);
        double sinceM = sinceTriedM(aid);
        aid.refusedM = Math.max(0, aid.refusedM - sinceM);
        aid.misfitM = Math.max(0, aid.misfitM - FORGIVING * sinceM);
        support(aid);
        state.unmodelled.fit(sinceM);
    }

    /** The source stands for the pose, which lets the robot be tracking. */
    public void confirm(HealthSource source) {
        AidStatus aid = state.statusOf(source);
        aid.confirmedAtM = belief.travelM();
        aid.confirmedAtS = belief.clockS();
    }

    /** The robot may be on another level, so what the sources have confirmed so far no longer holds. */
    public void doubtLevel() {
        state.aids.forEach(aid -> aid.confirmedAtM = Double.NEGATIVE_INFINITY);
    }

    /** A reading puts the robot this far from the pose. */
    public void refuse(HealthSource source, double offM, double sigmaM) {
        AidStatus aid = state.statusOf(source);
        if (aid.refusals == 0) {
            aid.reachable = couldReach(offM, sigmaM);
        }
        aid.offM = offM;
        count(aid);
    }

    /** A reading does not fit the pose, and cannot say by how far. If that goes on for long, the robot is lost. */
    public void refuse(HealthSource source) {
        AidStatus aid = state.statusOf(source);
        double sinceM = sinceTriedM(aid);
        aid.refusedM += sinceM;
        aid.misfitM += sinceM;
        aid.reachable = true;
        state.unmodelled.misfit();
        count(aid);
        if (aid.refusedM > LOST_AFTER_M) {
            refute(source);
        }
    }

    /** The source rules the pose out. The robot is lost, unless another source still holds it. */
    public void refute(HealthSource source) {
        if (!isHeldAgainst(source)) {
            belief.inflate(2 * Math.max(rules.lostSigmaM(), state.statusOf(source).refusedM / 2), 1);
            startAfresh();
        }
    }

    /** Whether a source other than the given one still agrees with the pose. */
    public boolean isHeldAgainst(HealthSource source) {
        for (AidStatus aid : state.aids) {
            if (aid.source != source
                    && !aid.disputes()
                    && belief.travelM() - aid.confirmedAtM <= rules.coastAfterM()
                    && belief.clockS() - aid.confirmedAtS <= EVIDENCE_HOLDS_S) {
                return true;
            }
        }
        return false;
    }

    /** Whether the filter itself no longer knows where the robot is, so that any place is worth offering. */
    public boolean needsPlace() {
        return !belief.placed() || belief.sigmaM() > rules.lostSigmaM();
    }

    /** Whether the source insists on a place that the robot could not have got to. */
    public boolean isOutOfReach(HealthSource source) {
        AidStatus aid = state.statusOf(source);
        return aid.refusals > 0 && !aid.reachable;
    }

    /** The same for a reading this far off. The gate widens as the robot coasts, and must not let such a place in. */
    public boolean isStillOutOfReach(HealthSource source, double offM) {
        return isOutOfReach(source)
                && state.statusOf(source).disputes()
                && offM > state.statusOf(source).offM / 2
                && offM > 2 * belief.sigmaM();
    }

    public boolean couldTrackBy(double sigmaM) {
        return sigmaM <= rules.trackingSigmaM();
    }

    /** Returns whether the place has replaced the pose. */
    public boolean offer(ResetCandidate place) {
        ResetDecision decision = new ResetDecision(place, state, belief, tick.increment(), patienceS);
        boolean open = needsPlace();
        if (belief.placed()) {
            if (!decision.wins(
                    open, couldReach(decision.offM(), Math.sqrt(place.varianceM2())), isHeldAgainst(place.source()))) {
                return false;
            }
            robot.event(
                    tick.timeUs(),
                    Event.Type.RELOCATED,
                    Text.format("moved %.2f m by %s", decision.offM(), place.by())
                            + (place.level().isEmpty() || place.level().equals(belief.level())
                                    ? ""
                                    : ", to level " + Text.quote(place.level())));
        }
        decision.carryOut(open);
        startAfresh();
        return true;
    }

    /** Call it after {@link #close}. */
    public Confidence confidence() {
        return Confidence.of(this, state, belief, rules);
    }

    private void support(AidStatus aid) {
        Increment step = tick.increment();
        double sinceS = Math.min(EVIDENCE_HOLDS_S, belief.clockS() - state.agreedAtS);
        state.supportS =
                Math.min(patienceS, state.supportS + sinceS * (step.parked && step.hasDrive ? STANDING_WORTH : 1));
        state.agreedAtS = belief.clockS();
        state.slackM = 0;
        aid.dropCase();
        state.lost = false;
        for (AidStatus other : state.aids) {
            if (other.refusals > 0 && belief.clockS() - other.refusedAtS > EVIDENCE_HOLDS_S) {
                // It has fallen silent, and another source has since borne the pose out.
                other.forget();
            }
        }
    }

    private void count(AidStatus aid) {
        aid.disputedFromS = aid.refusals == 0 ? belief.clockS() : aid.disputedFromS;
        aid.refusedAtS = belief.clockS();
        aid.refusals = Math.min(aid.refusals + 1, 1000);
        if (aid.disputes()
                && (aid.offM > 0 || aid.misfitM > Confidence.MAX_TRACKING_INFLATION_M)
                && !isHeldAgainst(aid.source)) {
            state.unmodelled.dispute(belief, state.health);
        }
    }

    private double sinceTriedM(AidStatus aid) {
        // A source that has had nothing to say for a while answers only for the last stretch.
        double sinceM = Math.min(1, Math.abs(belief.travelM() - aid.triedAtM));
        aid.triedAtM = belief.travelM();
        return sinceM;
    }

    private boolean couldReach(double offM, double sigmaM) {
        return offM <= REACH_SIGMAS * (belief.sigmaM() + sigmaM) + state.slackM + state.unmodelled.inflationM();
    }

    boolean isConfirmed() {
        for (AidStatus aid : state.aids) {
            if (belief.travelM() - aid.confirmedAtM <= rules.coastAfterM()) {
                return true;
            }
        }
        return false;
    }

    private void startAfresh() {
        state.aids.forEach(AidStatus::forget);
        state.unmodelled.forget();
        state.lost = false;
        state.supportS = 0;
        state.agreedAtS = belief.clockS();
        state.slackM = 0;
    }
}
