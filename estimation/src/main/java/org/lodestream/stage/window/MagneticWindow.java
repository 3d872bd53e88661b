package org.lodestream.stage.window;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lodestream.aid.gnss.Gnss;
import org.lodestream.aid.gnss.GnssFix;
import org.lodestream.aid.gnss.GnssPlugin;
import org.lodestream.aid.magnetic.FieldResidual;
import org.lodestream.aid.magnetic.MagneticPlugin;
import org.lodestream.aid.magnetic.MagneticSettings;
import org.lodestream.aid.magnetic.Magnetometer;
import org.lodestream.aid.posefix.PoseFix;
import org.lodestream.aid.posefix.PoseFixPlugin;
import org.lodestream.aid.posefix.PoseFixSettings;
import org.lodestream.geometry.Vector3;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFrame;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Match;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Stage;
import org.lodestream.stage.Tick;
import org.lodestream.stage.window.search.QueryPath;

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

    /** The same pose is tried on the other levels with this many of the newest points, and must lead by this much to raise a search. */
    private static final int POINTS_TO_COMPARE_LEVELS = 16;

    private static final double OTHER_LEVEL_LEAD = 6;

    /** A hint wider than this is dropped, in case it was wrong. */
    private static final double MAX_HINT_M = 60;
    /** A field that changes for longer under a standing robot may show it being moved. */
    private static final double MAX_FIELD_MOTION_S = 4;

    /** Bend and bias change, so they are never taken to be known better than this share of the profile's sigmas. */
    private static final double LEARNED_SHARE = 0.25;

    private static final double LEARNED_BIAS_UT = 1;

    private final Map<String, IndexedMap> maps = new LinkedHashMap<>();
    private final boolean severalLevels;
    private final double lengthScaleM;
    /** The distance between the window's points. */
    private final double stepM;

    private final double noiseUt;
    private final @Nullable SiteFrame frame;

    /** With no map, ticks pass through untouched. */
    public MagneticWindow(Site site, Map<String, MagneticMap> byLevel) {
        byLevel.forEach((level, map) -> maps.put(level, IndexedMap.shared(map)));
        severalLevels = site.levels().size() > 1 && !maps.containsKey("");
        lengthScaleM = byLevel.values().stream()
                .mapToDouble(MagneticMap::lengthScaleM)
                .min()
                .orElse(1);
        stepM = Math.min(0.25, lengthScaleM / 4);
        noiseUt = Math.max(
                FieldResidual.MIN_JUDGING_NOISE_UT,
                site.settings(MagneticSettings.class).noiseUt());
        frame = site.frame();
    }

    @Override
    public WindowState newState() {
        return new WindowState();
    }

    @Override
    public void step(WindowState state, Tick tick, Robot robot) {
        tryStep(state, tick, robot, input -> search(input, robot.profile()).get());
    }

    /** This stage for a caller that runs the searches itself. The function gives null for one that is unfinished, and throws what it threw. */
    public Stage<WindowState> answeredBy(Function<SearchInput, Search.@Nullable Answer> answers) {
        return new PausingWindow(this, answers);
    }

    public Search search(SearchInput input, Profile profile) {
        return new Search(
                maps,
                terms(profile),
                input.points,
                Hypothesis.prior(profile, input.hasGyro),
                input.known,
                input.region,
                input.scan);
    }

    boolean tryStep(WindowState state, Tick tick, Robot robot, Function<SearchInput, Search.@Nullable Answer> answers) {
        if (!state.isWaiting()) {
            begin(state, tick, robot);
        }
        if (!state.isWaiting()) {
            return true;
        }
        Search.Answer answer = answers.apply(requireNonNull(state.search()));
        if (answer != null) {
            conclude(state, tick, answer, robot);
        }
        return answer != null;
    }

    /** Finishes the tick at which the robot began to wait. */
    private void conclude(WindowState state, Tick tick, Search.Answer answer, Robot robot) {
        PendingSearch pending = state.pending;
        int newestPoints = pending == null
                ? state.awaitedPoints
                : Math.min(state.points.size(), pending.input.points.size() + pending.pointsSince);
        state.awaitedPoints = 0;
        state.pending = null;
        Fit winner = RelocalizationPolicy.conclude(
                state, pending == null ? answer : answer.after(state.points.newest(pending.pointsSince)), true);
        if (winner != null && pending != null) {
            // The points that have come meanwhile must bear the place out.
            Fit again = refit(
                    winner.hypothesis(),
                    state.points.newest(newestPoints),
                    Hypothesis.prior(robot.profile(), state.hasGyro),
                    robot.profile());
            winner = again.outcome() == Outcome.FUSED ? again : null;
        }
        if (winner == null) {
            report(Objects.requireNonNullElse(state.awaitedOutcome, unconvinced(answer)), tick, robot);
            return;
        }
        state.points.keepNewest(newestPoints);
        state.learned = null;
        state.pointsSinceLearning = state.points.size();
        state.pointsToProve = 0;
        follow(state, winner, tick, robot.profile());
        if (pending != null) {
            tick.setMatch(winner.at(winner.hypothesis().after(state.step)).toMatch());
        }
        report(Outcome.FUSED, tick, robot);
    }

    /** Does all of a step but a scan of the maps. If it needs one, the robot is left waiting. */
    private void begin(WindowState state, Tick tick, Robot robot) {
        if (maps.isEmpty() || !robot.profile().aids().contains(MagneticPlugin.NAME)) {
            return;
        }
        move(state, tick.increment(), robot.profile());
        if (state.pending != null) {
            state.pending.pass(tick);
        }
        Sample fix = tick.sample(Sensor.FIX);
        if (fix != null && robot.profile().aids().contains(PoseFixPlugin.NAME)) {
            seed(
                    state,
                    PoseFix.of(fix, robot.profile().settings(PoseFixSettings.class)),
                    levelOf(fix, state),
                    robot.profile());
        }
        Sample satellites = tick.sample(Sensor.GNSS);
        if (satellites != null && frame != null && robot.profile().aids().contains(GnssPlugin.NAME)) {
            GnssFix near = GnssFix.of(satellites, robot.profile().settings(Gnss.class), frame);
            if (near != null) {
                // It guards a robot out in the yard against a false match. Fixes near walls are poorer than they say.
                hint(state, near.antennaM().x(), near.antennaM().y(), 2 * near.sigmaM());
                state.underOpenSky = true;
            }
        }
        Sample reading = tick.sample(Sensor.MAGNETOMETER);
        if (reading == null
                || tick.increment().findings().isOutdated(HealthSource.behind(Sensor.MAGNETOMETER))
                || state.step.lengthM() < stepM) {
            return;
        }
        addPoint(state, robot.profile().settings(Magnetometer.class).toBodyUt(reading));
        if (state.pending == null && state.points.size() >= MIN_POINTS && state.pointsSinceMatch >= POINTS_PER_MATCH) {
            state.pointsSinceMatch = 0;
            Outcome outcome = match(state, tick, robot.profile());
            if (!state.isWaiting()) {
                report(outcome, tick, robot);
            } else if (tick.cue().current()) {
                state.pending = new PendingSearch(requireNonNull(state.search()), tick.timeUs());
                state.awaitedPoints = 0;
            }
        }
    }

    private static void report(Outcome outcome, Tick tick, Robot robot) {
        tick.setMatchOutcome(outcome);
        robot.out().outcome(SOURCE, outcome);
    }

    /** That which the fix names, or else the only one, or else that of the followed hypothesis. */
    private String levelOf(Sample fix, WindowState state) {
        if (!severalLevels) {
            return maps.keySet().iterator().next();
        }
        return fix.level().isEmpty() && state.followed != null ? state.followed.level : fix.level();
    }

    /** The query that a whole-map search would use after these ticks. It lets a benchmark time the real thing. */
    public QueryPath queryAfter(List<Tick> ticks, Profile profile) {
        WindowState state = newState();
        ticks.forEach(tick -> step(state, tick, new Robot("", profile, pose -> {})));
        return new QueryBuilder(
                        state.points,
                        Hypothesis.prior(profile, state.hasGyro),
                        terms(profile).armM())
                .forMap(maps.values().iterator().next(), noiseUt, QueryPath.Region.EVERYWHERE);
    }

    private void move(WindowState state, Increment step, Profile profile) {
        state.fieldMotionS = step.distanceM() > 0 ? 0 : state.fieldMotionS + step.findings().fieldMotionS;
        boolean blind = (step.unseenM > 0 && step.findings().isStale(HealthSource.DRIVE))
                || state.fieldMotionS > (severalLevels ? 0 : MAX_FIELD_MOTION_S);
        if (blind || (state.followed != null && !maps.containsKey(state.followed.level))) {
            state.followed = null;
            state.failedSearches = 0;
        }
        if (blind || step.unseenM > stepM || step.unseenRad > 0.1) {
            state.points.clear();
            state.forgetContenders();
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
            state.forgetContenders();
            Hypothesis followed = state.followed;
            if (followed != null) {
                state.followed = Hypothesis.prior(profile, state.hasGyro).at(followed);
            }
        }
        state.step.extend(step);
    }

    private void seed(WindowState state, PoseFix fix, String level, Profile profile) {
        Hypothesis now = state.followed == null ? null : state.followed.after(state.step);
        boolean near = now != null
                && now.level.equals(level)
                && now.distanceM(fix.xM(), fix.yM()) <= 3 * fix.sigmaM() + Search.samePlaceM(lengthScaleM);
        Double yawRad = fix.yawRad();
        if (near && (yawRad == null || state.unexplainedPoints == 0)) {
            return;
        }
        if (now != null && !near) {
            // The robot may have been carried here. If the fix is wrong instead, a search finds the robot again.
            state.points.clear();
            state.forgetContenders();
        }
        state.failedSearches = 0;
        if (yawRad == null || !maps.containsKey(level) || fix.sigmaM() > Search.samePlaceM(lengthScaleM)) {
            state.followed = null;
            hint(state, fix.xM(), fix.yM(), fix.sigmaM());
            return;
        }
        // A hypothesis stands at the newest point, which is one unfinished step behind the fix.
        PathWalk walk = new PathWalk(prior(state, profile).at(fix.xM(), fix.yM(), yawRad), Vector3.ZERO);
        walk.stepBack(state.step);
        state.followed = prior(state, profile)
                .at(walk.sensorXM(), walk.sensorYM(), walk.yawRad())
                .on(level);
        state.unexplainedPoints = 0;
        state.pointsToProve = MAX_POINTS;
    }

    private static void hint(WindowState state, double xM, double yM, double sigmaM) {
        state.hintXM = xM;
        state.hintYM = yM;
        // The search places the middle of its query, which lies behind the robot.
        state.hintHalfWidthM = 3 * sigmaM
                + 1
                + state.points.stream()
                        .limit(QueryBuilder.MAX_POINTS / 2)
                        .mapToDouble(Waypoint::lengthM)
                        .sum();
    }

    private static void addPoint(WindowState state, Vector3 bodyUt) {
        Waypoint point = state.step;
        point.xUt = bodyUt.x();
        point.yUt = bodyUt.y();
        point.zUt = bodyUt.z();
        state.step = new Waypoint();
        state.points.append(point, MAX_POINTS);
        state.followed = state.followed == null ? null : state.followed.after(point);
        state.contender = state.contender == null ? null : state.contender.after(point);
        state.rivals.replaceAll(rival -> rival.after(point));
        if (state.hintHalfWidthM > 0) {
            state.hintHalfWidthM = state.hintHalfWidthM > MAX_HINT_M ? 0 : state.hintHalfWidthM + 1.1 * point.lengthM();
        }
        if (state.pending != null) {
            state.pending.pointsSince++;
        }
        state.pointsSinceMatch++;
        state.pointsSinceLearning++;
    }

    private Outcome match(WindowState state, Tick tick, Profile profile) {
        Hypothesis followed = state.followed;
        state.awaitedOutcome = null;
        if (followed == null) {
            return seek(state, state.points.size(), profile);
        }
        Fit fit = refit(followed, state.points.newest(state.points.size()), prior(state, profile), profile);
        if (fit.outcome() == Outcome.FUSED && fitsAnotherLevelBetter(fit.hypothesis(), state, profile)) {
            state.points.keepNewest(POINTS_TO_COMPARE_LEVELS);
            state.contender = followed;
            state.followed = null;
            return seek(state, state.points.size(), profile);
        }
        if (fit.outcome() == Outcome.FUSED) {
            follow(state, fit, tick, profile);
            return Outcome.FUSED;
        }
        // Only the points since the fit broke down are searched for: the robot may have been carried between them.
        state.unexplainedPoints =
                Math.min(state.points.size(), Math.max(fit.strayPoints(), state.unexplainedPoints + POINTS_PER_MATCH));
        if (state.unexplainedPoints >= POINTS_TO_DOUBT && fit.soundPoints() < POINTS_TO_RECOVER) {
            if (state.unexplainedPoints == MAX_POINTS) {
                // Any place fits by chance in the end, so one that has failed for a whole window must win a search
                // again.
                state.rivals.add(followed);
                state.followed = null;
            }
            state.awaitedOutcome = fit.outcome();
            seek(state, state.unexplainedPoints, profile);
        }
        return fit.outcome();
    }

    private Fit refit(Hypothesis start, List<Waypoint> points, Hypothesis bendAndBias, Profile profile) {
        Hypothesis prior = bendAndBias.at(start);
        Refinement refinement =
                new Refinement(requireNonNull(maps.get(start.level)).map(), terms(profile), points);
        return refinement.follow(start.biasUt().equals(Vector3.ZERO) ? refinement.withBestBias(prior) : start, prior);
    }

    private boolean fitsAnotherLevelBetter(Hypothesis followed, WindowState state, Profile profile) {
        if (maps.size() < 2 || state.points.size() < POINTS_TO_COMPARE_LEVELS) {
            return false;
        }
        List<Waypoint> newest = state.points.newest(POINTS_TO_COMPARE_LEVELS);
        double toBeat = refit(followed, newest, prior(state, profile), profile).evidence() + OTHER_LEVEL_LEAD;
        return maps.keySet().stream()
                .filter(level -> !level.equals(followed.level))
                .anyMatch(level -> refit(followed.on(level), newest, prior(state, profile), profile)
                                .evidence()
                        > toBeat);
    }

    /** The outcome counts only if this does not leave the robot waiting. */
    private Outcome seek(WindowState state, int newestPoints, Profile profile) {
        if (!RelocalizationPolicy.isDistinctive(
                state.points.newest(newestPoints), FieldResidual.MIN_JUDGING_NOISE_UT)) {
            return Outcome.AMBIGUOUS;
        }
        if (!RelocalizationPolicy.isScanDue(state)) {
            if (state.contender == null) {
                return Outcome.UNUSED;
            }
            Search.Answer answer = search(SearchInput.of(state, newestPoints, Search.Scan.NONE), profile)
                    .get();
            if (!RelocalizationPolicy.wouldWin(state, answer)) {
                RelocalizationPolicy.conclude(state, answer, false);
                return unconvinced(answer);
            }
        }
        state.awaitedPoints = newestPoints;
        return Outcome.UNUSED;
    }

    private static Outcome unconvinced(Search.Answer answer) {
        return answer.outcome == Outcome.FUSED ? Outcome.AMBIGUOUS : answer.outcome;
    }

    private Refinement.Terms terms(Profile profile) {
        return new Refinement.Terms(
                noiseUt, profile.settings(Magnetometer.class).mounting().positionM(), stepM, 1);
    }

    private static void follow(WindowState state, Fit fit, Tick tick, Profile profile) {
        state.followed = fit.hypothesis();
        state.forgetContenders();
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
