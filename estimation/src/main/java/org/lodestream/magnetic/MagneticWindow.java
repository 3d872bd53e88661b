package org.lodestream.magnetic;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.gnss.GnssFix;
import org.lodestream.magnetic.search.Probe;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.posefix.PoseFix;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Source;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFrame;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Match;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Stage;
import org.lodestream.stage.Tick;

/**
 * Slides a window over the distance travelled, and matches it to the map. It follows one hypothesis while that fits,
 * and otherwise searches the whole map. It takes nothing from fusion, so it is an independent check on it.
 */
public final class MagneticWindow implements Stage<WindowState> {
    public static final String SOURCE = "magnetic_match";

    private static final int MAX_POINTS = 48;
    private static final int MIN_POINTS = 14;
    private static final int POINTS_PER_MATCH = 5;

    /** A passing forklift spoils fewer points than this, and must not cost a search of the whole map. */
    private static final int POINTS_TO_DOUBT = 24;

    /** When so many of the newest points fit again, a disturbance has passed, and is no reason to search the map. */
    private static final int POINTS_TO_RECOVER = 3;

    /** A robot that is nowhere on the map searches this much less often, once it has failed so many times. */
    private static final int BACK_OFF = 4;

    private static final int SEARCHES_BEFORE_BACK_OFF = 20;

    /** A place is believed once it has won five searches in a row clearly, or more of them narrowly. */
    private static final double CREDIT_TO_FOLLOW = 125;

    private static final double MAX_CREDIT_PER_SEARCH = 25;

    /** A hint wider than this is dropped, in case it was wrong. */
    private static final double MAX_HINT_M = 60;
    /** A field that changes for longer under a standing robot may show it being moved. */
    private static final double MAX_STIRRED_S = 4;

    /** Bend and bias change, so they are never taken to be known better than this share of the profile's sigmas. */
    private static final double LEARNED_SHARE = 0.25;

    private static final double LEARNED_BIAS_UT = 1;

    private final @Nullable IndexedMap map;
    private final double noiseUt;
    private final @Nullable SiteFrame frame;

    /** With no map, ticks pass through untouched. */
    public MagneticWindow(Site site, @Nullable IndexedMap map) {
        this.map = map;
        noiseUt = Math.max(FieldModel.MIN_JUDGING_NOISE_UT, site.magnetic().noiseUt());
        frame = site.frame();
    }

    /** The distance between the window's points. */
    static double stepM(MagneticMap map) {
        return Math.min(0.25, map.lengthScaleM() / 4);
    }

    @Override
    public WindowState newState() {
        return new WindowState();
    }

    @Override
    public void step(WindowState state, Tick tick, Robot robot) {
        if (map == null || !robot.profile().aids().contains(Profile.AidKind.MAGNETIC)) {
            return;
        }
        move(state, tick.increment(), robot.profile(), map.map());
        Sample fix = tick.sample(Sensor.FIX);
        if (fix != null && robot.profile().aids().contains(Profile.AidKind.POSE_FIX)) {
            seed(state, PoseFix.of(fix, robot.profile().poseFix()), robot.profile(), map.map());
        }
        Sample satellites = tick.sample(Sensor.GNSS);
        if (satellites != null && frame != null && robot.profile().aids().contains(Profile.AidKind.GNSS)) {
            GnssFix near = GnssFix.of(satellites, robot.profile().gnss(), frame);
            if (near != null) {
                // It guards a robot out in the yard against a false match. Fixes near walls are poorer than they say.
                hint(state, near.antennaM().x(), near.antennaM().y(), 2 * near.sigmaM());
                state.underOpenSky = true;
            }
        }
        Sample reading = tick.sample(Sensor.MAGNETOMETER);
        if (reading == null
                || tick.increment().findings().isOutdated(Source.MAGNETOMETER)
                || state.step.lengthM() < stepM(map.map())) {
            return;
        }
        addPoint(state, robot.profile().magnetometer().toBodyUt(reading));
        if (state.points.size() >= MIN_POINTS && state.pointsSinceMatch >= POINTS_PER_MATCH) {
            state.pointsSinceMatch = 0;
            Outcome outcome = match(state, tick, robot.profile(), map);
            tick.setMatchOutcome(outcome);
            robot.out().outcome(SOURCE, outcome);
        }
    }

    /** The probe that a whole-map search would use after these ticks. It lets a benchmark time the real thing. */
    public Probe probeAfter(List<Tick> ticks, Profile profile) {
        WindowState state = newState();
        ticks.forEach(tick -> step(state, tick, new Robot("", profile, pose -> {})));
        return new GlobalMatch(
                        requireNonNull(map),
                        noiseUt,
                        profile.magnetometer().mounting().positionM())
                .probe(state.points, Hypothesis.prior(profile, state.hasGyro), Probe.Region.EVERYWHERE);
    }

    private static void move(WindowState state, Increment step, Profile profile, MagneticMap map) {
        state.stirredS = step.distanceM() > 0 ? 0 : state.stirredS + step.findings().stirredS;
        boolean blind = (step.unseenM > 0 && step.findings().isStale(Source.DRIVE)) || state.stirredS > MAX_STIRRED_S;
        if (blind) {
            state.followed = null;
        }
        if (blind || step.unseenM > stepM(map) || step.unseenRad > 0.1) {
            state.points.clear();
            state.contender = null;
            state.hintHalfWidthM = 0;
        }
        if (step.parked) {
            return;
        }
        // A segment begins with no gyro, but totals may tell of the motion in the gap before it.
        if (step.hasGyro != state.hasGyro && !step.startsSegment()) {
            // The path bends in another way now, so its two parts cannot be fitted as one.
            state.hasGyro = step.hasGyro;
            state.points.clear();
            state.learned = null;
            state.contender = null;
            Hypothesis followed = state.followed;
            if (followed != null) {
                state.followed = Hypothesis.prior(profile, state.hasGyro)
                        .at(
                                followed.values[Hypothesis.X],
                                followed.values[Hypothesis.Y],
                                followed.values[Hypothesis.YAW]);
            }
        }
        state.step.extend(step);
    }

    private static void seed(WindowState state, PoseFix fix, Profile profile, MagneticMap map) {
        Hypothesis now = state.followed == null ? null : state.followed.after(state.step);
        boolean near =
                now != null && now.distanceM(fix.xM(), fix.yM()) <= 3 * fix.sigmaM() + GlobalMatch.samePlaceM(map);
        Double yawRad = fix.yawRad();
        if (near && (yawRad == null || state.unexplainedPoints == 0)) {
            return;
        }
        if (now != null && !near) {
            // The robot may have been carried here. If the fix is wrong instead, a search finds the robot again.
            state.points.clear();
            state.contender = null;
        }
        state.failedSearches = 0;
        if (yawRad == null || fix.sigmaM() > GlobalMatch.samePlaceM(map)) {
            state.followed = null;
            hint(state, fix.xM(), fix.yM(), fix.sigmaM());
            return;
        }
        // A hypothesis stands at the newest point, which is one unfinished step behind the fix.
        PathWalk walk = new PathWalk(prior(state, profile).at(fix.xM(), fix.yM(), yawRad), Vector3.ZERO);
        walk.stepBack(state.step);
        state.followed = prior(state, profile).at(walk.sensorXM(), walk.sensorYM(), walk.yawRad());
        state.unexplainedPoints = 0;
        state.pointsToProve = MAX_POINTS;
    }

    private static void hint(WindowState state, double xM, double yM, double sigmaM) {
        state.hintXM = xM;
        state.hintYM = yM;
        // The search places the middle of its probe, which lies behind the robot.
        state.hintHalfWidthM = 3 * sigmaM
                + 1
                + state.points.stream()
                        .limit(GlobalMatch.MAX_PROBE_POINTS / 2)
                        .mapToDouble(Waypoint::lengthM)
                        .sum();
    }

    private static void addPoint(WindowState state, Vector3 bodyUt) {
        Waypoint point = state.step;
        point.xUt = bodyUt.x();
        point.yUt = bodyUt.y();
        point.zUt = bodyUt.z();
        state.step = new Waypoint();
        state.points.add(point);
        if (state.points.size() > MAX_POINTS) {
            state.points.remove(0);
        }
        state.followed = state.followed == null ? null : state.followed.after(point);
        state.contender = state.contender == null ? null : state.contender.after(point);
        if (state.hintHalfWidthM > 0) {
            state.hintHalfWidthM = state.hintHalfWidthM > MAX_HINT_M ? 0 : state.hintHalfWidthM + 1.1 * point.lengthM();
        }
        state.pointsSinceMatch++;
        state.pointsSinceLearning++;
    }

    private Outcome match(WindowState state, Tick tick, Profile profile, IndexedMap map) {
        Hypothesis followed = state.followed;
        if (followed == null) {
            return search(state, state.points.size(), tick, profile, map);
        }
        Hypothesis prior = prior(state, profile)
                .at(followed.values[Hypothesis.X], followed.values[Hypothesis.Y], followed.values[Hypothesis.YAW]);
        Refinement refinement = new Refinement(
                map.map(), noiseUt, profile.magnetometer().mounting().positionM(), state.points);
        boolean biasUnfitted = followed.biasUt().equals(Vector3.ZERO);
        Fit fit = refinement.follow(biasUnfitted ? refinement.withBestBias(prior) : followed, prior);
        if (fit.outcome() == Outcome.FUSED) {
            follow(state, fit, tick, profile);
            return Outcome.FUSED;
        }
        // Only the points since the fit broke down are searched for: the robot may have been carried between them.
        state.unexplainedPoints =
                Math.min(state.points.size(), Math.max(fit.strayPoints(), state.unexplainedPoints + POINTS_PER_MATCH));
        if (state.unexplainedPoints == MAX_POINTS && fit.soundPoints() < POINTS_TO_RECOVER) {
            // Any place fits by chance in the end, so one that has failed for a whole window must win a search again.
            state.contender = state.contender == null ? followed : state.contender;
            state.followed = null;
        }
        boolean found = state.unexplainedPoints >= POINTS_TO_DOUBT
                && fit.soundPoints() < POINTS_TO_RECOVER
                && search(state, state.unexplainedPoints, tick, profile, map) == Outcome.FUSED;
        return found ? Outcome.FUSED : fit.outcome();
    }

    private Outcome search(WindowState state, int newestPoints, Tick tick, Profile profile, IndexedMap map) {
        state.failedSearches++;
        boolean unhurried = state.underOpenSky || state.failedSearches > SEARCHES_BEFORE_BACK_OFF;
        if (state.underOpenSky) {
            // The count starts when the fixes stop, so that the robot is found soon after it goes indoors.
            state.failedSearches %= BACK_OFF;
            state.underOpenSky = false;
        }
        if (unhurried && state.failedSearches % BACK_OFF != 0 && state.contenderCredit == 0) {
            return Outcome.UNUSED;
        }
        List<Waypoint> points = state.points.subList(state.points.size() - newestPoints, state.points.size());
        Hypothesis contender = state.contender;
        GlobalMatch.Result result = new GlobalMatch(
                        map, noiseUt, profile.magnetometer().mounting().positionM())
                .find(
                        points,
                        Hypothesis.prior(profile, state.hasGyro),
                        Stream.of(contender, state.followed)
                                .filter(Objects::nonNull)
                                .toList(),
                        state.hintHalfWidthM > 0
                                ? new Probe.Region(state.hintXM, state.hintYM, state.hintHalfWidthM)
                                : Probe.Region.EVERYWHERE);
        Fit best = result.best();

        boolean passed = result.outcome() == Outcome.FUSED;
        boolean again = best != null
                && contender != null
                && contender.samePlace(best.hypothesis(), GlobalMatch.samePlaceM(map.map()));
        state.contenderCredit =
                passed ? (again ? state.contenderCredit : 0) + Math.min(MAX_CREDIT_PER_SEARCH, result.lead()) : 0;
        if (best != null && state.contenderCredit >= CREDIT_TO_FOLLOW) {
            state.points.subList(0, state.points.size() - newestPoints).clear();
            state.learned = null;
            state.pointsSinceLearning = state.points.size();
            state.pointsToProve = 0;
            follow(state, best, tick, profile);
            return Outcome.FUSED;
        }
        state.contender = best == null ? null : best.hypothesis();

        return passed ? Outcome.AMBIGUOUS : result.outcome();
    }

    private static void follow(WindowState state, Fit fit, Tick tick, Profile profile) {
        state.followed = fit.hypothesis();
        state.contender = null;
        state.contenderCredit = 0;
        state.unexplainedPoints = 0;
        state.failedSearches = 0;
        state.hintHalfWidthM = 0;
        state.underOpenSky = false;
        if (state.pointsSinceLearning >= MAX_POINTS) {
            state.pointsSinceLearning = 0;
            Hypothesis learned = Hypothesis.prior(profile, state.hasGyro);
            for (int k = Hypothesis.SCALE; k < Hypothesis.SIZE; k++) {
                learned.values[k] = fit.hypothesis().values[k];
                double floor = k < Hypothesis.BIAS ? LEARNED_SHARE * learned.sigmas[k] : LEARNED_BIAS_UT;
                learned.sigmas[k] =
                        Math.min(learned.sigmas[k], Math.sqrt(fit.covariance().get(k, k) + floor * floor));
            }
            state.learned = learned;
        }
        state.pointsToProve = Math.max(0, state.pointsToProve - POINTS_PER_MATCH);
        Match match = fit.toMatch();
        match.proven = state.pointsToProve == 0;
        tick.setMatch(match);
    }

    private static Hypothesis prior(WindowState state, Profile profile) {
        return state.learned != null ? state.learned : Hypothesis.prior(profile, state.hasGyro);
    }
}
