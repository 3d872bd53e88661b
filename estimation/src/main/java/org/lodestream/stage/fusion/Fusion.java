package org.lodestream.stage.fusion;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.LearnedError;
import org.lodestream.filter.PoseReport;
import org.lodestream.geometry.Vector3;
import org.lodestream.integrity.Arbiter;
import org.lodestream.integrity.Confidence;
import org.lodestream.records.Estimate;
import org.lodestream.records.Event;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Tally;
import org.lodestream.records.Text;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFrame;
import org.lodestream.sitemaps.Atlas;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Stage;
import org.lodestream.stage.Tick;
import org.lodestream.stage.window.MagneticWindow;

/** Predicts, lets each aid correct, and gives out a pose when one is due. */
public final class Fusion implements Stage<FusionState> {
    private static final double MAX_HANDED_YAW_SIGMA_RAD = 0.5;

    private final Site site;
    private final Atlas atlas;
    private final Map<Profile.Model, Map<String, AidSet>> aidSets = new EnumMap<>(Profile.Model.class);

    public Fusion(Site site, Atlas atlas) {
        this.site = site;
        this.atlas = atlas;
    }

    @Override
    public FusionState newState() {
        return new FusionState();
    }

    @Override
    public FusionState afterFault(FusionState broken) {
        FusionState fresh = newState();
        fresh.status = broken.status;
        fresh.sequence = broken.sequence;
        return fresh;
    }

    @Override
    public void step(FusionState state, Tick tick, Robot robot) {
        Profile.Model model = tick.increment().unsensed
                ? Profile.Model.CONSTANT_VELOCITY
                : robot.profile().model();
        AidSet aids = aidSet(model, robot.profile());
        Belief belief = belief(state, model, aids, robot);
        if (!atlas.levels().containsKey(belief.level())) {
            // The site file no longer has that level.
            belief.setLevel("");
        }
        Arbiter arbiter = new Arbiter(state.arbiter, belief, site.status(), tick, robot);
        aids.predict(state, tick, belief, arbiter);
        Tally tally = state.tally;
        Outcome matched = tick.matchOutcome();
        if (matched != null) {
            tally.add(MagneticWindow.SOURCE, matched);
        }
        aids.applyAids(
                state, tick, belief, arbiter, new Robot(robot.id(), robot.profile(), new Counting(robot.out(), tally)));
        belief.filter().check();
        arbiter.close();
        if (tick.increment().measured && takeTurn(state, tick)) {
            Map<Estimate, Double> estimates = aids.estimates(belief, tick.increment());
            Confidence confidence = arbiter.confidence();
            Pose pose = new PoseReport(
                            confidence.status(),
                            confidence.inflationSigmaM(),
                            estimates,
                            tally.take(),
                            arbiter.health().report())
                    .pose(belief, robot.id(), tick, state.sequence++);
            SiteFrame frame = site.frame();
            if (frame != null && belief.located()) {
                frame.describe(new Vector3(pose.xM(), pose.yM(), pose.zM()), estimates);
            }
            if (pose.status() != state.status) {
                robot.event(
                        tick.timeUs(),
                        Event.Type.STATUS_CHANGED,
                        Text.label(state.status) + " to " + Text.label(pose.status()));
                state.status = pose.status();
            }
            if (!belief.filter().handToSmoother(pose)) {
                robot.out().pose(pose);
            }
        }
    }

    /** For tuning: what a robot's filter has learned of its sensors so far. */
    public Map<LearnedError, LearnedError.Value> learned(FusionState state, Profile profile) {
        return boundTo(state, profile).learned();
    }

    /** For a survey: the robot's filter, until the next call of this stage. */
    public Ekf filterOf(FusionState state, Profile profile) {
        return boundTo(state, profile).filter();
    }

    private AidSet boundTo(FusionState state, Profile profile) {
        AidSet aids = aidSet(Objects.requireNonNullElse(state.model, profile.model()), profile);
        aids.filter().bind(state.belief.filterState());
        return aids;
    }

    /** Another model's states mean nothing to this one, but the robot is still where it was, and as surely. */
    private Belief belief(FusionState state, Profile.Model model, AidSet aids, Robot robot) {
        Profile.Model before = state.model;
        state.model = model;
        if (before == null || before == model) {
            return new Belief(state.belief, aids.filter());
        }
        Belief old = new Belief(state.belief, AidSet.newFilter(before, robot.profile()));
        state.forgetFilter(robot.out());
        Belief fresh = new Belief(state.belief, aids.filter());
        // A model that steers by its heading is better off finding one afresh than starting from a vague one.
        if (old.placed() && (old.filter().model().sensesMotion() || old.yawSigmaRad() < MAX_HANDED_YAW_SIGMA_RAD)) {
            fresh.placement().placeAs(old);
        }
        return fresh;
    }

    private AidSet aidSet(Profile.Model model, Profile profile) {
        return aidSets.computeIfAbsent(model, key -> new HashMap<>())
                .computeIfAbsent(profile.name(), name -> new AidSet(model, profile, site, atlas));
    }

    /** Whether a pose is due. A reading a little early still counts, so that jitter at the output rate skips none. */
    private boolean takeTurn(FusionState state, Tick tick) {
        long periodUs = site.output().periodUs();
        boolean sameSegment = tick.segment() == state.poseSegment;
        if (sameSegment && tick.timeUs() < state.poseDueUs - periodUs / 8) {
            return false;
        }
        boolean onSchedule = sameSegment && tick.timeUs() < state.poseDueUs + periodUs;
        state.poseDueUs = (onSchedule ? state.poseDueUs : tick.timeUs()) + periodUs;
        state.poseSegment = tick.segment();
        return true;
    }
}
