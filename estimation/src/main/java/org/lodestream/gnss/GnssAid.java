package org.lodestream.gnss;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Aid;
import org.lodestream.filter.Anchor;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Gate;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Event;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.site.Gnss;
import org.lodestream.site.SiteFrame;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/**
 * Places a robot by satellite fixes and steers it by them. Far fixes overrule the pose only when they have agreed with each other for as long as fixes once agreed with the pose, and no other aid still does.
 */
public final class GnssAid implements Aid<GnssAid.Memory> {
    private static final String SOURCE = "gnss";
    private static final double MIN_PATIENCE_S = 8;

    /** An outage wears the pose's support down at this share of the rate at which fixes build it up. */
    private static final double OUTAGE_WEAR = 0.2;

    /** Fixes that never agree with the odometry still win after this many times the patience: the robot may be on a trailer. */
    private static final double LAST_RESORT = 3;

    /** Reflections stay the same while the robot stands, so fixes that agree then count for this share of their time. */
    private static final double STANDING_WORTH = 0.2;

    private static final double STANDING_MPS = 0.1;

    private static final double FAR_FROM_ORIGIN_M = 200_000;

    /** A longer silence is an outage. */
    private static final double MAX_INTERVAL_S = 15;

    /** Wide, so that the fix which places the robot can then be fused with its errors' correlations. */
    private static final double UNPLACED_SIGMAS = 30;

    public static final class Memory {
        double sinceFixS;
        /** How much longer the last fused fix vouches for the pose. */
        double vouchesS;

        double supportS;
        double gatedS;
        double heightGatedS;
        /** The first of the gated fixes that agree with each other. */
        @Nullable
        Anchor rival;

        double rivalS;
        boolean reportedOrigin;
    }

    private final Gnss settings;
    private final @Nullable SiteFrame frame;
    private final GnssModel model;
    private final Gate gate;

    public GnssAid(Gnss settings, @Nullable SiteFrame frame) {
        this.settings = settings;
        this.frame = frame;
        model = new GnssModel(settings);
        gate = new Gate(settings.gateProbability());
    }

    @Override
    public Set<Sensor> sensors() {
        return Set.of(Sensor.GNSS);
    }

    @Override
    public void step(Memory memory, Tick tick, Belief belief, Robot robot) {
        double dtS = tick.increment().startsSegment() ? 10 * settings.correlationTimeS() : tick.increment().dtS;
        memory.sinceFixS += dtS;
        memory.vouchesS = Math.max(0, memory.vouchesS - dtS);
        for (Sample sample : tick.samples()) {
            if (sample.sensor() == Sensor.GNSS) {
                robot.out().outcome(SOURCE, read(memory, sample, tick, belief, robot));
            }
        }
        if (memory.vouchesS > 0) {
            belief.agree(SOURCE);
        }
    }

    private Outcome read(Memory memory, Sample sample, Tick tick, Belief belief, Robot robot) {
        if (frame == null) {
            reportOrigin(memory, "GNSS fixes need an origin in the site file", tick, robot);
            return Outcome.UNUSED;
        }
        GnssFix fix = GnssFix.of(sample, settings, frame);
        if (fix == null) {
            return Outcome.UNUSED;
        }
        if (fix.antennaM().norm() > FAR_FROM_ORIGIN_M) {
            reportOrigin(
                    memory,
                    Text.format(
                            "a GNSS fix lies %.0f km from the site's origin; check origin",
                            fix.antennaM().norm() / 1000),
                    tick,
                    robot);
        }
        boolean afterOutage = memory.sinceFixS > MAX_INTERVAL_S;
        double intervalS = afterOutage ? 1 : memory.sinceFixS;
        double evidenceS = belief.filter().model().hasOdometry()
                        && Math.hypot(tick.increment().speedMps, tick.increment().sidewaysMps) < STANDING_MPS
                ? STANDING_WORTH * intervalS
                : intervalS;
        memory.supportS = Math.max(0, memory.supportS - (afterOutage ? OUTAGE_WEAR * memory.sinceFixS : 0));
        model.advance(belief.filter(), memory.sinceFixS);
        memory.sinceFixS = 0;

        Anchor here = new Anchor(fix.antennaM().x(), fix.antennaM().y(), fix.sigmaM() * fix.sigmaM(), tick.increment());
        if (!belief.placed() || (belief.status() == Status.LOST && belief.couldTrackBy(fix.sigmaM()))) {
            belief.placeByMotion(here, tick.increment());
            settle(memory, fix, belief);
        } else if (fuse(belief, fix, GnssModel.Part.HORIZONTAL)) {
            memory.supportS = Math.min(settings.recoverAfterS(), memory.supportS + evidenceS);
            fuseHeight(memory, fix, intervalS, belief, robot);
        } else if (overrules(memory, here, intervalS, evidenceS, belief)) {
            relocate(memory, fix, here, tick, belief, robot);
        } else {
            return Outcome.GATED;
        }
        memory.gatedS = 0;
        memory.rival = null;
        // A fix that is vaguer than a tracking robot may be vouches for nothing.
        memory.vouchesS = belief.placed() && belief.couldTrackBy(fix.sigmaM()) ? Math.max(3, 2.5 * intervalS) : 0;
        return Outcome.FUSED;
    }

    private static void reportOrigin(Memory memory, String problem, Tick tick, Robot robot) {
        if (!memory.reportedOrigin) {
            robot.event(tick.timeUs(), Event.Type.PROFILE_MISMATCH, problem);
        }
        memory.reportedOrigin = true;
    }

    private boolean fuse(Belief belief, GnssFix fix, GnssModel.Part part) {
        Ekf filter = belief.filter();
        double nis = filter.nis(model.measure(belief, fix, part, true));
        if (!gate.passes(nis, part.rows)) {
            return false;
        }

        if (filter.update(model.measure(belief, fix, part, false).soften(nis), gate) == Outcome.FUSED) {
            return true;
        }
        // The fix is possible but sudden: the receiver has changed satellites, and its error with them.
        model.forgetSlowError(filter, part);
        return filter.update(model.measure(belief, fix, part, false), gate) == Outcome.FUSED;
    }

    private void fuseHeight(Memory memory, GnssFix fix, double intervalS, Belief belief, Robot robot) {
        if (!fix.hasHeight() || !belief.hasHeight()) {
            return;
        }
        boolean fused = fuse(belief, fix, GnssModel.Part.VERTICAL);
        memory.heightGatedS = fused ? 0 : memory.heightGatedS + intervalS;
        if (memory.heightGatedS > patienceS(memory)) {
            settleHeight(memory, fix, belief);
        }
        robot.out().outcome("gnss_height", fused ? Outcome.FUSED : Outcome.GATED);
    }

    private boolean overrules(Memory memory, Anchor here, double intervalS, double evidenceS, Belief belief) {
        memory.gatedS += intervalS;
        memory.rivalS += evidenceS;
        // An IMU that has gone astray is no check on the fixes.
        boolean odometry = belief.filter().model().hasOdometry();
        if (memory.rival == null || (odometry && !memory.rival.agreesWith(here))) {
            memory.rival = here;
            memory.rivalS = 0;
        }
        // A wrong heading may be why the fixes are refused, so they get the time to show theirs.
        boolean persistent = memory.rivalS
                        >= patienceS(memory) * (!odometry || memory.rival.givesHeadingWith(here) ? 1 : LAST_RESORT)
                || memory.gatedS >= LAST_RESORT * settings.recoverAfterS();
        return persistent && !belief.heldByAnother(SOURCE);
    }

    private double patienceS(Memory memory) {
        return Math.min(settings.recoverAfterS(), Math.max(MIN_PATIENCE_S, memory.supportS));
    }

    private void relocate(Memory memory, GnssFix fix, Anchor here, Tick tick, Belief belief, Robot robot) {
        Vector3 offM = fix.antennaM().minus(belief.positionM());
        robot.event(
                tick.timeUs(),
                Event.Type.RELOCATED,
                Text.format("moved %.2f m by satellite fixes", Math.hypot(offM.x(), offM.y())));
        if (memory.supportS < settings.recoverAfterS() / 2) {
            belief.unlearn();
        }
        if (!belief.placeBetween(requireNonNull(memory.rival), here, tick.increment())) {
            belief.place(fix.antennaM().x(), fix.antennaM().y(), 0, belief.yawRad(), 0.25);
        }
        settle(memory, fix, belief);
    }

    private void settle(Memory memory, GnssFix fix, Belief belief) {
        memory.supportS = 0;
        if (belief.placed()) {
            for (int axis = 0; axis < 2; axis++) {
                belief.filter()
                        .reset(
                                belief.filter().model().positionIndex(axis),
                                belief.positionM().get(axis),
                                unplacedM2(fix));
            }
            model.forgetSlowError(belief.filter(), GnssModel.Part.HORIZONTAL);
            fuse(belief, fix, GnssModel.Part.HORIZONTAL);
        }
        if (fix.hasHeight() && belief.hasHeight()) {
            settleHeight(memory, fix, belief);
        }
    }

    private void settleHeight(Memory memory, GnssFix fix, Belief belief) {
        memory.heightGatedS = 0;
        belief.placeHeight(fix.antennaM().z(), unplacedM2(fix));
        model.forgetSlowError(belief.filter(), GnssModel.Part.VERTICAL);
        fuse(belief, fix, GnssModel.Part.VERTICAL);
    }

    private double unplacedM2(GnssFix fix) {
        return Math.pow(
                UNPLACED_SIGMAS * (fix.sigmaM() + settings.offsetSigmaM())
                        + settings.antennaM().norm(),
                2);
    }
}
