package org.lodestream.integrity;

import org.lodestream.filter.Belief;
import org.lodestream.records.Event;
import org.lodestream.records.Source;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/**
 * Hears what each source says of one robot's pose, decides whether an offered place replaces it, and sets the status.
 * It lives for one tick.
 */
public final class Arbiter {
    /** A source's errors stay the same while the robot stands, so agreement then counts for this share of its time. */
    public static final double STANDING_WORTH = 0.2;

    /** A robot may be carried while it stands, so a source that has been silent for longer is no witness against another. */
    private static final double WITNESS_S = 5;

    private static final double REACH_SIGMAS = 5;
    /** Wheels can be wrong by this share of the way in ways that the filter does not expect. */
    private static final double SLACK_SHARE = 0.3;

    private static final double CARRIED_MPS = 2;

    /** At worst the robot goes the other way, so it may be off by twice the way driven while the pose does not fit. */
    private static final double DOUBT_PER_M = 2;
    /** A misfit that lasts for less is noise. One that outlasts the second is no passing forklift. */
    private static final double HARMLESS_M = 0.3;

    private static final double PASSING_M = 4;
    private static final double LOST_AFTER_M = 8;
    /** A metre that fits makes up for this many that did not. */
    private static final double FORGIVING = 2;
    /** Sound readings have a mean test ratio well below this. Each unit above it adds so many of the pose's own sigmas. */
    private static final double SOUND_STRAIN = 0.4;

    private static final double SIGMAS_PER_STRAIN = 6;
    /** A robot that may be off by this much is not tracking, however vague a site lets tracking be. */
    private static final double MAX_TRACKING_DOUBT_M = 1.5;

    /** Strain is about the small errors that a very sure filter overlooks. */
    private static final double MAX_STRAINED_SIGMA_M = 0.1;

    private final ArbiterState state;
    private final Belief belief;
    private final Site.StatusRules rules;
    private final Tick tick;
    private final Robot robot;

    public Arbiter(ArbiterState state, Belief belief, Site.StatusRules rules, Tick tick, Robot robot) {
        this.state = state;
        this.belief = belief;
        this.rules = rules;
        this.tick = tick;
        this.robot = robot;
    }

    public HealthBook health() {
        return state.health;
    }

    /** Begins the tick, before the prediction. The int is the set of sources that the profile uses. */
    public void open(int used) {
        Increment step = tick.increment();
        belief.advanceClock(step.startsSegment() ? 2 * WITNESS_S : step.dtS);
        state.health.open(step.findings(), used, belief.clockS());
        state.suspicion.pass(step, isVouchedFor() || state.suspicion.doubtM() > 0, belief, state.health);
        state.slackM += step.startsSegment()
                ? Double.POSITIVE_INFINITY
                : SLACK_SHARE * step.distanceM()
                        + (step.parked || state.health.isMotionAtFault()
                                ? Math.max(CARRIED_MPS, step.findings().cruiseMps) * step.dtS
                                : 0);
    }

    /** Takes what the sensors that have been set aside say out of the tick's motion. */
    public void screenMotion() {
        Increment step = tick.increment();
        if (state.health.isSetAside(Source.GYRO) || state.health.isSetAside(Source.ACCELEROMETER)) {
            step.imu = null;
            step.hasGyro = false;
            step.gyroRadps = Double.NaN;
            step.turnRad = robot.profile().drive().turnEfficiency() * step.wheelTurnRad;
        }
        if (state.health.isSetAside(Source.DRIVE)) {
            step.unseenM += step.findings().cruiseMps * step.dtS;
            step.forgetDrive();
        }
    }

    /** Ends the tick, after the aids. */
    public void close() {
        state.health.close(tick, robot);
        state.lost |= belief.placed() && needsPlace();
    }

    /** A reading puts the robot this far from the pose, which is near enough. */
    public void agree(Source source, double offM, double sigmaM) {
        support(state.witness(source));
        state.suspicion.agree(offM, sigmaM, belief, state.health);
    }

    /** A reading fits the pose, as it would fit many another. */
    public void agree(Source source) {
        Witness witness = state.witness(source);
        double sinceM = sinceTriedM(witness);
        witness.refusedM = Math.max(0, witness.refusedM - sinceM);
        witness.misfitM = Math.max(0, witness.misfitM - FORGIVING * sinceM);
        support(witness);
        state.suspicion.fit(sinceM);
    }

    /** The source stands for the pose, which lets the robot be tracking. */
    public void vouch(Source source) {
        Witness witness = state.witness(source);
        witness.vouchedAtM = belief.travelM();
        witness.vouchedAtS = belief.clockS();
    }

    /** The robot may be on another level, so what the sources have vouched so far no longer holds. */
    public void doubtLevel() {
        state.witnesses.forEach(witness -> witness.vouchedAtM = Double.NEGATIVE_INFINITY);
    }

    /** A reading puts the robot this far from the pose. */
    public void refuse(Source source, double offM, double sigmaM) {
        Witness witness = state.witness(source);
        if (witness.refusals == 0) {
            witness.reachable = couldReach(offM, sigmaM);
        }
        witness.offM = offM;
        count(witness);
    }

    /** A reading does not fit the pose, and cannot say by how far. If that goes on for long, the robot is lost. */
    public void refuse(Source source) {
        Witness witness = state.witness(source);
        double sinceM = sinceTriedM(witness);
        witness.refusedM += sinceM;
        witness.misfitM += sinceM;
        witness.reachable = true;
        state.suspicion.misfit();
        count(witness);
        if (witness.refusedM > LOST_AFTER_M) {
            refute(source);
        }
    }

    /** The source rules the pose out. The robot is lost, unless another source still holds it. */
    public void refute(Source source) {
        if (!isHeldAgainst(source)) {
            belief.loosen(2 * Math.max(rules.lostSigmaM(), state.witness(source).refusedM / 2), 1);
            startAfresh();
        }
    }

    /** Whether a source other than the given one still agrees with the pose. */
    public boolean isHeldAgainst(Source source) {
        for (Witness witness : state.witnesses) {
            if (witness.source != source
                    && !witness.disputes()
                    && belief.travelM() - witness.vouchedAtM <= rules.coastAfterM()
                    && belief.clockS() - witness.vouchedAtS <= WITNESS_S) {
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
    public boolean isOutOfReach(Source source) {
        Witness witness = state.witness(source);
        return witness.refusals > 0 && !witness.reachable;
    }

    /** The same for a reading this far off. The gate widens as the robot coasts, and must not let such a place in. */
    public boolean isStillOutOfReach(Source source, double offM) {
        return isOutOfReach(source)
                && state.witness(source).disputes()
                && offM > state.witness(source).offM / 2
                && offM > 2 * belief.sigmaM();
    }

    public boolean couldTrackBy(double sigmaM) {
        return sigmaM <= rules.trackingSigmaM();
    }

    /** Returns whether the place has replaced the pose. */
    public boolean offer(Place place) {
        Hearing hearing = new Hearing(place, state, belief, tick.increment(), patienceS());
        boolean open = needsPlace();
        if (belief.placed()) {
            if (!hearing.wins(
                    open, couldReach(hearing.offM(), Math.sqrt(place.varianceM2())), isHeldAgainst(place.source()))) {
                return false;
            }
            robot.event(
                    tick.timeUs(),
                    Event.Type.RELOCATED,
                    Text.format("moved %.2f m by %s", hearing.offM(), place.by())
                            + (place.level().isEmpty() || place.level().equals(belief.level())
                                    ? ""
                                    : ", to level " + Text.quote(place.level())));
        }
        hearing.carryOut(open);
        startAfresh();
        return true;
    }

    public Status status() {
        if (!belief.placed()) {
            return Status.INITIALIZING;
        }
        double doubtM = doubtM();
        double sigmaM = Math.hypot(belief.sigmaM(), doubtSigmaM());
        if (state.lost || sigmaM > rules.lostSigmaM()) {
            return Status.LOST;
        }
        boolean blind = belief.filter().model().hasOdometry()
                ? !state.health.isGood(Source.DRIVE)
                : belief.filter().model().sensesMotion() && state.health.isMotionAtFault();
        return couldTrackBy(sigmaM) && doubtM < MAX_TRACKING_DOUBT_M && !blind && isVouchedFor()
                ? Status.TRACKING
                : Status.COASTING;
    }

    /** What the published ellipse gains along each axis while it is not settled whether a source or the pose is wrong. */
    public double doubtSigmaM() {
        double strainedM = SIGMAS_PER_STRAIN
                * (state.health.strain() - SOUND_STRAIN)
                * Math.min(belief.sigmaM(), MAX_STRAINED_SIGMA_M);
        return Math.max(doubtM() / 2, strainedM);
    }

    private double doubtM() {
        double doubtM = state.suspicion.doubtM();
        // A misfit alone makes a robot lost only by refuting it, so that a lost robot stays lost.
        double mostM = 1.5 * rules.lostSigmaM();
        for (Witness witness : state.witnesses) {
            double saysM = Math.max(
                    witness.disputes() && witness.reachable ? witness.offM : 0,
                    Math.min(
                            mostM, DOUBT_PER_M * Math.max(witness.misfitM - HARMLESS_M, witness.refusedM - PASSING_M)));
            doubtM = saysM > doubtM && !isHeldAgainst(witness.source) ? saysM : doubtM;
        }
        return doubtM;
    }

    private void support(Witness witness) {
        Increment step = tick.increment();
        double sinceS = Math.min(WITNESS_S, belief.clockS() - state.agreedAtS);
        state.supportS =
                Math.min(patienceS(), state.supportS + sinceS * (step.parked && step.hasDrive ? STANDING_WORTH : 1));
        state.agreedAtS = belief.clockS();
        state.slackM = 0;
        witness.dropCase();
        state.lost = false;
        for (Witness other : state.witnesses) {
            if (other.refusals > 0 && belief.clockS() - other.refusedAtS > WITNESS_S) {
                // It has fallen silent, and another source has since borne the pose out.
                other.forget();
            }
        }
    }

    private void count(Witness witness) {
        witness.disputedFromS = witness.refusals == 0 ? belief.clockS() : witness.disputedFromS;
        witness.refusedAtS = belief.clockS();
        witness.refusals = Math.min(witness.refusals + 1, 1000);
        if (witness.disputes()
                && (witness.offM > 0 || witness.misfitM > MAX_TRACKING_DOUBT_M)
                && !isHeldAgainst(witness.source)) {
            state.suspicion.dispute(belief, state.health);
        }
    }

    private double sinceTriedM(Witness witness) {
        // A source that has had nothing to say for a while answers only for the last stretch.
        double sinceM = Math.min(1, Math.abs(belief.travelM() - witness.triedAtM));
        witness.triedAtM = belief.travelM();
        return sinceM;
    }

    private boolean couldReach(double offM, double sigmaM) {
        return offM <= REACH_SIGMAS * (belief.sigmaM() + sigmaM) + state.slackM + state.suspicion.doubtM();
    }

    private boolean isVouchedFor() {
        for (Witness witness : state.witnesses) {
            if (belief.travelM() - witness.vouchedAtM <= rules.coastAfterM()) {
                return true;
            }
        }
        return false;
    }

    private double patienceS() {
        return robot.profile().gnss().recoverAfterS();
    }

    private void startAfresh() {
        state.witnesses.forEach(Witness::forget);
        state.suspicion.forget();
        state.lost = false;
        state.supportS = 0;
        state.agreedAtS = belief.clockS();
        state.slackM = 0;
    }
}
