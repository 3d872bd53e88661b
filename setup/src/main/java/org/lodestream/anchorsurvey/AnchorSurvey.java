package org.lodestream.anchorsurvey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lodestream.aid.posefix.PoseFix;
import org.lodestream.aid.range.AnchorMap;
import org.lodestream.aid.range.RangeAnchor;
import org.lodestream.geometry.RigidFit;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.InputException;
import org.lodestream.records.Listener;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.SiteMaps;
import org.lodestream.survey.DriveLog;

/**
 * The anchors that some drives show.
 *
 * @param onSite whether they are in the site's frame, and not in one that starts where the first drive does
 * @param noiseM how much the ranges in clear sight scatter, or what the profile states if that is more
 * @param warnings what was left out or does not fit, in sentences
 */
public record AnchorSurvey(AnchorMap map, boolean onSite, double noiseM, List<String> warnings) {
    /** Two frames are laid on each other once the turn between them is known this well. */
    private static final double MAX_YAW_SIGMA_RAD = 0.2;

    /** For that, a solved place counts as good to this, and a heading as a second point this far ahead. */
    private static final double ROUGH_M = 0.1;

    private static final double HEADING_ARM_M = 3;

    /** A drive that stays far inside the anchors cannot tell ranges that read long from anchors that stand further out. */
    private static final double MAX_SIZE_SIGMA = 0.04;

    /** In squared sigmas. A path that is only roughly solved can miss ties that are nearly in a line by less, on either side. */
    private static final double MIRRORED_MISFIT = 200;

    private static final int FINAL_STEPS = 15;
    private static final double MISFIT_SIGMAS = 5;
    private static final double MIN_FITTING_SHARE = 0.5;
    private static final double MAX_SHORT_SHARE = 0.1;

    /**
     * Throws {@link InputException} if no anchor can be placed.
     *
     * @param maps of the other aids, which tie the drives to the site
     * @param taped anchors whose places have been measured, which do the same
     * @param heightM of the other anchors, or NaN to find them
     */
    public static AnchorSurvey of(
            Site site,
            SiteMaps maps,
            List<DriveLog> logs,
            Map<Integer, RangeAnchor> taped,
            double heightM,
            Listener out) {
        PathReader reader = new PathReader(site, maps, out);
        List<RangedPath> paths = logs.stream()
                .flatMap(log -> reader.read(log).stream())
                .filter(path -> !heardIn(path).isEmpty())
                .toList();
        InputException.require(
                !paths.isEmpty(),
                "the logs hold no range; they need anchor_id and range_m, and a drive's readings, in one folder");
        KnownPlaces known =
                new KnownPlaces(taped, heightM, paths.get(0).tag().positionM().z());
        List<AnchorGraph> groups = joined(paths.stream()
                .map(path -> PathGrower.solve(path, known))
                .filter(graph -> !graph.anchors.isEmpty())
                .toList());
        InputException.require(
                !groups.isEmpty(),
                "no anchor could be placed: a robot with wheels must drive among them, with turns, while it ranges");
        AnchorGraph graph = onOneFrame(groups);
        double sigmaM = graph.paths.get(0).noiseInflation
                * graph.paths.get(0).path.tag().sigmaM();
        graph.solve(10 * sigmaM, 5 * sigmaM, 2 * sigmaM, sigmaM, 0, 0, 0, 0, 0, 0);
        graph.learnNoise();
        graph.solve(new double[FINAL_STEPS]);
        Map<Integer, RangeAnchor> anchors = new TreeMap<>(graph.onSite ? taped : Map.of());
        SurveyErrors errors = SurveyErrors.of(graph, sharedSigmaM(graph));
        errors.anchors().forEach(anchor -> anchors.put(anchor.id(), anchor));
        List<String> warnings = warnings(graph, paths, anchors.keySet());
        if (errors.sizeSigma() > MAX_SIZE_SIGMA) {
            warnings.add(Text.format(
                    "All the distances between the anchors may be %.0f %% off. Tape two anchors that are far apart, or drive close to each.",
                    200 * errors.sizeSigma()));
        }
        SolvedPath first = graph.paths.get(0);
        return new AnchorSurvey(
                new AnchorMap(anchors),
                graph.onSite,
                first.noiseInflation * first.path.tag().sigmaM(),
                warnings);
    }

    private static Set<Integer> heardIn(RangedPath path) {
        return path.nodes().stream()
                .flatMap(node -> node.ranges().stream())
                .map(RangedPath.Range::anchorId)
                .collect(Collectors.toSet());
    }

    /** Joins the graphs that share enough anchors. The largest group comes first. */
    private static List<AnchorGraph> joined(List<AnchorGraph> graphs) {
        List<AnchorGraph> groups = new ArrayList<>();
        List<AnchorGraph> left = new ArrayList<>(graphs);
        while (!left.isEmpty()) {
            AnchorGraph group = left.remove(0);
            for (int i = 0; i < left.size(); i++) {
                AnchorGraph other = left.get(i);
                if (layOn(
                        other,
                        anchorPairs(
                                other, id -> group.anchors.containsKey(id) ? level(group.anchors.get(id)) : null))) {
                    group.absorb(left.remove(i));
                    // The group now has more anchors, which an earlier graph may share.
                    i = -1;
                }
            }
            groups.add(group);
        }
        groups.sort(Comparator.comparingInt(group -> -group.anchors.size()));
        return groups;
    }

    /** All the groups that are tied to the site, or else the first. */
    private static AnchorGraph onOneFrame(List<AnchorGraph> groups) {
        AnchorGraph all = null;
        for (AnchorGraph group : groups) {
            List<RigidFit.Pair> pairs = sitePairs(group);
            InputException.require(
                    !fitsOnlyMirrored(pairs),
                    "the drives fit the taped places and fixes only as their mirror image; check the sign of the gyro or of"
                            + " drive.steering.wheelbase_m, that the wheels are not swapped, and that y points to the left of x");
            group.onSite = layOn(group, pairs);
            if (group.onSite && all != null) {
                all.absorb(group);
            } else if (group.onSite) {
                all = group;
            }
        }
        return all == null ? groups.get(0) : all;
    }

    /** Ranges fit a mirrored layout as well as the true one, so the side comes from the sign of the odometry's turns alone. */
    private static boolean fitsOnlyMirrored(List<RigidFit.Pair> pairs) {
        List<RigidFit.Pair> mirrored = pairs.stream()
                .map(pair -> new RigidFit.Pair(
                        new Vector3(pair.fromM().x(), -pair.fromM().y(), 0), pair.toM(), pair.varianceM2()))
                .toList();
        return pairs.size() > 2 && misfit(pairs) > MIRRORED_MISFIT + 10 * misfit(mirrored);
    }

    /** The mean square, in sigmas. */
    private static double misfit(List<RigidFit.Pair> pairs) {
        return pairs.stream()
                .mapToDouble(RigidFit.of(pairs)::chiSquare)
                .average()
                .orElseThrow();
    }

    private static boolean layOn(AnchorGraph graph, List<RigidFit.Pair> pairs) {
        RigidFit fit = pairs.size() < 2 ? null : RigidFit.of(pairs);
        if (fit == null || !(fit.yawVariance() < MAX_YAW_SIGMA_RAD * MAX_YAW_SIGMA_RAD)) {
            return false;
        }
        graph.move(fit);
        return true;
    }

    private static Vector3 level(double[] anchor) {
        return new Vector3(anchor[0], anchor[1], 0);
    }

    private static List<RigidFit.Pair> anchorPairs(AnchorGraph graph, Function<Integer, @Nullable Vector3> targetsM) {
        List<RigidFit.Pair> pairs = new ArrayList<>();
        graph.anchors.forEach((id, anchor) -> {
            Vector3 toM = targetsM.apply(id);
            if (toM != null) {
                pairs.add(new RigidFit.Pair(level(anchor), new Vector3(toM.x(), toM.y(), 0), ROUGH_M * ROUGH_M));
            }
        });
        return pairs;
    }

    private static List<RigidFit.Pair> sitePairs(AnchorGraph graph) {
        Map<Integer, RangeAnchor> taped = graph.known.taped();
        List<RigidFit.Pair> pairs =
                anchorPairs(graph, id -> taped.containsKey(id) ? taped.get(id).positionM() : null);
        forEachTie(graph, (solved, node, tie) -> {
            PoseFix fix = tie.fix();
            Vector3 armM = new Vector3(tie.move().xM(), tie.move().yM(), 0);
            Vector3 atM = new Vector3(fix.xM(), fix.yM(), 0);
            double varianceM2 = ROUGH_M * ROUGH_M + fix.sigmaM() * fix.sigmaM();
            pairs.add(new RigidFit.Pair(solved.pointM(node, armM), atM, varianceM2));
            Double yawRad = fix.yawRad();
            if (yawRad != null) {
                Vector3 aheadM = new Vector3(HEADING_ARM_M, 0, 0);
                pairs.add(new RigidFit.Pair(
                        solved.pointM(node, armM.plus(aheadM.yawed(tie.move().yawRad()))),
                        atM.plus(aheadM.yawed(yawRad)),
                        varianceM2 + Math.pow(HEADING_ARM_M * fix.yawSigmaRad(), 2)));
            }
        });
        return pairs;
    }

    private interface TieAction {
        void accept(SolvedPath solved, int node, RangedPath.Tie tie);
    }

    private static void forEachTie(AnchorGraph graph, TieAction action) {
        for (SolvedPath solved : graph.paths) {
            for (int node = 0; node < solved.poses.size(); node++) {
                for (RangedPath.Tie tie : solved.path.nodes().get(node).ties()) {
                    action.accept(solved, node, tie);
                }
            }
        }
    }

    /** Another aid's error lasts, so many of its poses tie the anchors little better than the best one does. */
    private static double sharedSigmaM(AnchorGraph graph) {
        List<RangedPath.Tie> ties = new ArrayList<>();
        forEachTie(graph, (solved, node, tie) -> ties.add(tie));
        return !graph.onSite || !graph.known.taped().isEmpty() || ties.stream().anyMatch(RangedPath.Tie::measured)
                ? 0
                : ties.stream().mapToDouble(tie -> tie.fix().sigmaM() / 2).min().orElse(0);
    }

    private static List<String> warnings(AnchorGraph graph, List<RangedPath> paths, Set<Integer> placed) {
        List<String> warnings = new ArrayList<>();
        Set<Integer> unplaced = new TreeSet<>();
        for (RangedPath path : paths) {
            unplaced.addAll(heardIn(path));
            if (graph.paths.stream().noneMatch(solved -> solved.path.name().equals(path.name()))) {
                warnings.add(
                        "Left out " + path.name() + ": it places under two of the anchors that the other drives do.");
            }
        }
        if (paths.stream().anyMatch(RangedPath::guessesTurns)) {
            warnings.add(
                    "The layout is mirrored if the steered wheel is behind the fixed axle. State drive.steering.wheelbase_m, with its sign.");
        }
        unplaced.removeAll(placed);
        if (!unplaced.isEmpty()) {
            warnings.add(
                    "Anchors " + unplaced + " were heard, and could not be placed; drive nearer to them, with turns.");
        }
        for (SolvedPath solved : graph.paths) {
            graph.residualSigmas(solved).forEach((id, residuals) -> {
                double limit = 3 * solved.noiseInflation;
                if (residuals.stream()
                                        .filter(sigmas -> Math.abs(sigmas) <= limit)
                                        .count()
                                < MIN_FITTING_SHARE * residuals.size()
                        || residuals.stream().filter(sigmas -> sigmas < -limit).count()
                                > MAX_SHORT_SHARE * residuals.size()) {
                    warnings.add("In " + solved.path.name() + " many ranges to anchor " + id
                            + " do not fit; check whether it was moved, or is walled in.");
                }
            });
        }
        if (graph.onSite) {
            addMisfits(graph, warnings);
        }
        return warnings;
    }

    private static void addMisfits(AnchorGraph graph, List<String> warnings) {
        SurveyTerms terms = new SurveyTerms(unknown -> -1);
        graph.known.taped().forEach((id, taped) -> {
            double[] anchor = graph.anchors.get(id);
            if (anchor != null && terms.taped(anchor, taped).chiSquare() > MISFIT_SIGMAS * MISFIT_SIGMAS) {
                warnings.add(Text.format(
                        "Anchor %d is %.2f m from where it was taped.",
                        id,
                        Math.hypot(
                                anchor[0] - taped.positionM().x(),
                                anchor[1] - taped.positionM().y())));
            }
        });
        List<PoseFix> misfits = new ArrayList<>();
        forEachTie(graph, (solved, node, tie) -> {
            if (tie.measured() && terms.tie(solved, node, tie).chiSquare() > MISFIT_SIGMAS * MISFIT_SIGMAS) {
                misfits.add(tie.fix());
            }
        });
        if (!misfits.isEmpty()) {
            warnings.add(Text.format(
                    "Pose fixes that do not fit the drives: %d. The first is at x %.2f m, y %.2f m.",
                    misfits.size(), misfits.get(0).xM(), misfits.get(0).yM()));
        }
    }
}
