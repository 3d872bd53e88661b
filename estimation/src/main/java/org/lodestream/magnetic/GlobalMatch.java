package org.lodestream.magnetic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.magnetic.search.Candidate;
import org.lodestream.magnetic.search.Probe;
import org.lodestream.magneticmap.Grid;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.records.Outcome;

/** Looks for a window on the whole map: a rigid search for candidates, then a refinement of each. */
final class GlobalMatch {
    static final int MAX_PROBE_POINTS = 32;

    /** The probe is rigid, so it ends where the unknown drift could have bent it by this much. */
    private static final double MAX_PROBE_BEND_RAD = 0.3;

    private static final int MIN_PROBE_POINTS = 10;

    /** By how much a match must lead its best rival, in the unit of {@link Fit#evidence}. */
    private static final double MIN_LEAD = 12;

    /** The best of a million places fits fairly well by chance, so it is held to more than a followed one is. */
    private static final double MAX_MEAN_CHI_SQUARE = 4;

    /** The best fit, if any place was possible, and whether it can be believed. */
    record Result(@Nullable Fit best, Outcome outcome, double lead) {}

    private final IndexedMap map;
    private final double noiseUt;
    private final Vector3 armM;

    GlobalMatch(IndexedMap map, double noiseUt, Vector3 armM) {
        this.map = map;
        this.noiseUt = noiseUt;
        this.armM = armM;
    }

    /** Hypotheses closer than this are one place. */
    static double samePlaceM(MagneticMap map) {
        return Math.min(1, Math.max(0.5, map.lengthScaleM()));
    }

    /** The known hypotheses compete with those that the search finds. */
    Result find(List<Waypoint> points, Hypothesis prior, List<Hypothesis> known, Probe.Region region) {
        List<Probe.Point> path = rigidPath(points, prior);
        Probe.Point middle = path.get(path.size() / 2);
        List<Hypothesis> starts = new ArrayList<>(known);
        Grid grid = map.map().grid();
        for (Candidate candidate : map.search().search(probe(points, prior, region))) {
            double headingRad = Probe.headingRad(candidate.heading());
            Vector3 toEndM = new Vector3(-middle.xM(), -middle.yM(), 0).yawed(headingRad);
            starts.add(prior.at(
                    grid.xM(candidate.column()) + toEndM.x(), grid.yM(candidate.row()) + toEndM.y(), headingRad));
        }
        Refinement part =
                new Refinement(map.map(), noiseUt, armM, points.subList(points.size() - path.size(), points.size()));
        Refinement whole = new Refinement(map.map(), noiseUt, armM, points);
        List<Fit> fits = new ArrayList<>();
        for (Hypothesis start : starts) {
            Hypothesis placed =
                    prior.at(start.values[Hypothesis.X], start.values[Hypothesis.Y], start.values[Hypothesis.YAW]);
            // A new candidate learns its bend on the stretch that found it, before the older points depend on that.
            fits.add(whole.refine(
                    known.contains(start)
                            ? start
                            : part.refine(part.withBestBias(start), placed).hypothesis(),
                    placed));
        }
        fits.sort(Comparator.comparingDouble(Fit::evidence).reversed());
        return fits.isEmpty() ? new Result(null, Outcome.OFF_MAP, 0) : judge(fits);
    }

    private Result judge(List<Fit> fits) {
        Fit best = fits.get(0);
        // That the robot is on no surveyed ground at all is a rival too, with an evidence of zero.
        double lead = best.evidence()
                - fits.stream()
                        .filter(fit -> !fit.hypothesis().samePlace(best.hypothesis(), samePlaceM(map.map())))
                        .mapToDouble(Fit::evidence)
                        .reduce(0, Math::max);
        Outcome outcome;
        if (best.outcome() != Outcome.FUSED) {
            outcome = best.outcome();
        } else if (best.meanChiSquare() > MAX_MEAN_CHI_SQUARE) {
            outcome = Outcome.GATED;
        } else {
            outcome = lead >= MIN_LEAD ? Outcome.FUSED : Outcome.AMBIGUOUS;
        }
        return new Result(best, outcome, lead);
    }

    /** The newest points, newest first, in the body frame of the newest. */
    private List<Probe.Point> rigidPath(List<Waypoint> points, Hypothesis prior) {
        PathWalk walk = new PathWalk(prior.at(0, 0, 0), armM);
        List<Probe.Point> path = new ArrayList<>();
        double bendRad = 0;
        for (int i = points.size() - 1;
                i >= 0
                        && path.size() < MAX_PROBE_POINTS
                        && (bendRad <= MAX_PROBE_BEND_RAD || path.size() < MIN_PROBE_POINTS);
                i--) {
            path.add(new Probe.Point(
                    walk.sensorXM(),
                    walk.sensorYM(),
                    walk.yawRad(),
                    points.get(i).bodyUt()));
            walk.stepBack(points.get(i));
            bendRad += prior.sigmas[Hypothesis.DRIFT] * Math.abs(points.get(i).exposure);
        }
        return path;
    }

    /** Centres the path on its middle, where a coarse heading costs least, and puts far-apart points first. */
    Probe probe(List<Waypoint> points, Hypothesis prior, Probe.Region region) {
        List<Probe.Point> path = rigidPath(points, prior);
        Probe.Point middle = path.get(path.size() / 2);
        List<Probe.Point> spread = IntStream.range(0, path.size())
                .boxed()
                .sorted(Comparator.comparingInt(i -> i == path.size() - 1 ? 1 : Integer.reverse(i) >>> 1))
                .map(path::get)
                .map(point -> new Probe.Point(
                        point.xM() - middle.xM(), point.yM() - middle.yM(), point.yawRad(), point.bodyUt()))
                .toList();
        double varianceUt2 = map.typicalSigmaUt() * map.typicalSigmaUt() + noiseUt * noiseUt;
        // About four points share each independent error, and an unsurveyed point costs as much as one off by two
        // sigma.
        return new Probe(
                spread, 4 * varianceUt2 / Math.pow(prior.sigmas[Hypothesis.BIAS], 2), 12 * varianceUt2, region);
    }
}
