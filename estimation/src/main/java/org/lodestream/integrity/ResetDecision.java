package org.lodestream.integrity;

import static java.util.Objects.requireNonNull;

import org.lodestream.filter.Anchor;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Gate;
import org.lodestream.filter.Measurement;
import org.lodestream.filter.PoseMeasurement;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.integrity.source.Observation;
import org.lodestream.records.Angles;
import org.lodestream.records.Condition;
import org.lodestream.stage.Increment;

/** Weighs one offered place against the pose, and puts the robot there if it wins. */
final class ResetDecision {
    /** Any pose is worth this much agreement. */
    private static final double MIN_SUPPORT_S = 8;
    /** A pose counts for this many times its support against a place that the robot could not have got to. */
    private static final double UNREACHABLE = 8;
    /** A stream that shows no heading needs this many times the case, and one that never fits the odometry that many times the patience. */
    private static final double LAST_RESORT = 3;

    private static final double CORROBORATES_S = 5;
    /** Sound motion sensors do not lose a pose twice in this time. */
    private static final double AGAIN_S = 10;

    private static final double TURNED_RAD = 0.15;
    private static final double UNKNOWN_TURN_VARIANCE = 0.25;
    private static final Gate GATE = new Gate(0.999);

    private final ResetCandidate place;
    private final ArbiterState state;
    private final Belief belief;
    private final Increment step;
    private final double patienceS;
    private final AidStatus aid;
    private final Anchor here;
    private final double offEastM;
    private final double offNorthM;

    /** The patience is the time for which a stream must hold its case against the best-supported pose. */
    ResetDecision(ResetCandidate place, ArbiterState state, Belief belief, Increment step, double patienceS) {
        this.place = place;
        this.state = state;
        this.belief = belief;
        this.step = step;
        this.patienceS = patienceS;
        aid = state.statusOf(place.source());
        here = new Anchor(place.xM(), place.yM(), place.varianceM2(), step);
        offEastM = place.xM() - belief.positionM().x();
        offNorthM = place.yM() - belief.positionM().y();
    }

    double offM() {
        return Math.hypot(offEastM, offNorthM);
    }

    /** The case is open if the filter has lost the robot, and held if another source agrees with the pose. */
    boolean wins(boolean open, boolean reachableNow, boolean held) {
        boolean reachable = aid.refusals > 0 ? aid.reachable : reachableNow;
        addToCase();
        // Floors may have much the same field, so it does not take a robot off a level that another source holds.
        boolean otherLevel = !place.level().isEmpty()
                && !belief.level().isEmpty()
                && !place.level().equals(belief.level());
        if (held && (otherLevel ? place.source().observation() == Observation.FIELD : !fitsPose())) {
            return false;
        }
        if ((open && reachableNow) || isCorroborated()) {
            return true;
        }
        if (!place.evidence().streamed()) {
            return aid.weight >= 1;
        }
        double needed =
                Math.min(1, Math.max(MIN_SUPPORT_S, (reachable ? 1 : UNREACHABLE) * state.supportS) / patienceS);
        double disputedS = aid.refusals == 0 ? 0 : belief.clockS() - aid.disputedFromS;
        // A wrong heading may be why the source is refused, so it gets the time to show its own.
        boolean headed = place.yawRad() != null
                || !belief.filter().model().hasOdometry()
                || requireNonNull(aid.rival).givesHeadingWith(here);
        return (aid.disputes()
                        && aid.weight >= needed * (headed ? 1 : LAST_RESORT)
                        && (reachable || disputedS >= state.supportS / 2))
                || disputedS >= LAST_RESORT * patienceS;
    }

    void carryOut(boolean open) {
        // Slip and biases mislead if they were learned from a faulty sensor, or while a stream fought a wrong pose.
        boolean fought =
                !open && place.evidence().streamed() && place.yawRad() == null && state.supportS < patienceS / 2;
        if (fought || (belief.placed() && state.health.isMotionAtFault())) {
            belief.placement().unlearn();
        }
        if (!open && belief.filter().model().sensesMotion()) {
            flagMotionIfAgain();
        }
        if (!place.level().isEmpty()) {
            belief.setLevel(place.level());
        }
        Double yawRad = place.yawRad();
        if (yawRad != null) {
            belief.placement().place(place.xM(), place.yM(), yawRad, place.covariance());
        } else if (open || !place.evidence().streamed()) {
            belief.placement().placeByMotion(here, step);
        } else if (!belief.placement().placeBetween(requireNonNull(aid.rival), here, step)) {
            belief.placement()
                    .place(place.xM(), place.yM(), place.varianceM2(), belief.yawRad(), UNKNOWN_TURN_VARIANCE);
        }
    }

    private void addToCase() {
        // An IMU that has gone astray is no check on the source, nor is a faulty drive.
        if (aid.rival == null
                || (belief.filter().model().hasOdometry()
                        && state.health.isGood(HealthSource.DRIVE)
                        && !aid.rival.agreesWith(here))) {
            aid.rival = here;
            aid.weight = 0;
        }
        aid.weight += place.evidence().weight();
        aid.offeredAtS = belief.clockS();
        aid.offEastM = offEastM;
        aid.offNorthM = offNorthM;
        aid.offVarianceM2 = place.varianceM2();
    }

    private boolean fitsPose() {
        Double yawRad = place.yawRad();
        Measurement measurement = yawRad == null
                ? PoseMeasurement.ofPosition(belief.filter(), place.xM(), place.yM(), place.varianceM2())
                : PoseMeasurement.ofPose(belief.filter(), place.xM(), place.yM(), yawRad, place.covariance());
        return GATE.passes(belief.filter().nis(measurement), measurement.rows());
    }

    /** Whether an independent source has just put the robot in the same other place. */
    private boolean isCorroborated() {
        return state.aids.stream()
                .anyMatch(other -> other.source != place.source()
                        && belief.clockS() - other.offeredAtS <= CORROBORATES_S
                        && Math.hypot(other.offEastM - offEastM, other.offNorthM - offNorthM)
                                <= Math.min(offM() / 2, 1 + 3 * Math.sqrt(other.offVarianceM2 + place.varianceM2())));
    }

    private void flagMotionIfAgain() {
        if (belief.clockS() - state.relocatedAtS < AGAIN_S
                && (!place.evidence().streamed()
                        ? place.source().observation() != Observation.COMMANDED_POSE
                        : aid.reachable)) {
            String reason = "the pose keeps running away from " + place.by();
            if (belief.filter().model().hasOdometry()) {
                Double yawRad = place.yawRad();
                boolean turned =
                        step.hasGyro && yawRad != null && Math.abs(Angles.wrap(yawRad - belief.yawRad())) > TURNED_RAD;
                state.health.flagFault(
                        turned ? HealthSource.GYRO : HealthSource.DRIVE, Condition.DISAGREEING, reason, AGAIN_S);
            } else {
                boolean gyro = state.health.hasJumped(HealthSource.GYRO, patienceS);
                boolean accelerometer = state.health.hasJumped(HealthSource.ACCELEROMETER, patienceS);
                if (gyro || !accelerometer) {
                    state.health.setAside(HealthSource.GYRO, reason, AGAIN_S / 2);
                }
                if (accelerometer || !gyro) {
                    state.health.setAside(HealthSource.ACCELEROMETER, reason, AGAIN_S / 2);
                }
            }
        }
        state.relocatedAtS = belief.clockS();
    }
}
