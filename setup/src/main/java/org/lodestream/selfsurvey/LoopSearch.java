package org.lodestream.selfsurvey;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/** Looks for loops that the solution is too uncertain to close by itself, and keeps those that bear each other out. */
final class LoopSearch {
    /** In length scales: a patch stands for the readings this near its knot. */
    private static final double COVER = 3.5;

    private static final double GATE_SIGMAS = 4;
    private static final int MATCHES_PER_PATCH = 20;
    private static final int MIN_MATCHES = 2500;
    private static final double MIN_EVIDENCE = 6;

    private final Graph graph;
    private int turn;
    private int unsearched;

    LoopSearch(Graph graph) {
        this.graph = graph;
    }

    /** Whether the last search ran out of time before it had tried every patch. */
    boolean cutShort() {
        return unsearched > 0;
    }

    List<Closure> candidates() {
        Field field = graph.field();
        List<Patch> patches = cover(field);
        // Each search takes the patches in another order, so that several of them reach all.
        List<Patch> sources = new ArrayList<>(patches);
        Collections.shuffle(sources, new Random(turn++));
        List<List<Patch>> pairs = new ArrayList<>();
        unsearched = sources.size();
        for (int i = 0;
                i < sources.size() && pairs.size() < Math.max(MIN_MATCHES, MATCHES_PER_PATCH * patches.size());
                i++, unsearched--) {
            Patch source = sources.get(i);
            sources.subList(i + 1, sources.size()).stream()
                    .filter(target -> mayOverlap(source, target))
                    .forEach(target -> pairs.add(
                            source.queryPoints.size() <= target.queryPoints.size()
                                    ? List.of(source, target)
                                    : List.of(target, source)));
        }

        return pairs.parallelStream()
                .map(pair ->
                        new PatchMatch(graph, pair.get(0), pair.get(1)).find(field, gateM(pair.get(0), pair.get(1))))
                .filter(Objects::nonNull)
                .filter(closure -> closure.evidence() >= MIN_EVIDENCE && isLoose(closure.source(), closure.target()))
                .toList();
    }

    private boolean isLoose(int knot, int other) {
        return graph.relativeSigmaM(knot, other) > graph.linkSigma * graph.prior.lengthScaleM();
    }

    private double gateM(Patch source, Patch target) {
        return GATE_SIGMAS * graph.relativeSigmaM(source.knot, target.knot) + graph.prior.lengthScaleM();
    }

    private boolean mayOverlap(Patch source, Patch target) {
        return isLoose(source.knot, target.knot)
                && source.centreM.minus(target.centreM).norm()
                        < gateM(source, target) + COVER * graph.prior.lengthScaleM();
    }

    private List<Patch> cover(Field field) {
        List<Patch> patches = new ArrayList<>();
        boolean[] covered = new boolean[field.spots.size()];
        for (int reading = 0; reading < covered.length; reading++) {
            if (!covered[reading]) {
                Patch patch = new Patch(graph, field, reading);
                patches.add(patch);
                for (int member : patch.members) {
                    covered[member] |= field.spots.get(member).squareDistanceM2(patch.centreM.x(), patch.centreM.y())
                            < Math.pow(COVER * graph.prior.lengthScaleM(), 2);
                }
            }
        }
        return patches;
    }
}
