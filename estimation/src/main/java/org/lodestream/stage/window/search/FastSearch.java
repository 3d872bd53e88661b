package org.lodestream.stage.window.search;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.magneticmap.MagneticMap;

/** Finds a query on one map: exactly, or by its index. Threads share it. */
public final class FastSearch {
    /** The rivals of a good fit score under this share of what a wholly unsurveyed query would cost. */
    private static final double HOPED_SHARE = 0.5;

    private static final int STRETCHES = 2;

    private final MagneticMap map;
    private final Planes planes;
    private @Nullable StretchIndex index;

    public FastSearch(MagneticMap map) {
        this.map = map;
        planes = new Planes(map);
    }

    /**
     * The best places that the index leads to, best first. It may miss one. Null if the path, which is the query's points in their
     * order, has no straight stretch to look up.
     */
    public @Nullable List<Candidate> lookUp(QueryPath query, List<QueryPath.Point> path) {
        StretchIndex stretches = index();
        List<CandidateFilter.Seed> seeds = new ArrayList<>();
        List<Stretch> straight = Stretch.of(path, stretches.halfLengthM, STRETCHES);
        for (Stretch driven : straight) {
            for (Stretch stretch : List.of(driven, driven.reversed())) {
                CandidateFilter filter = new CandidateFilter(map, query, stretch, stretches.halfLengthM);
                stretches.lookUp(stretch, filter);
                seeds.addAll(filter.seeds());
            }
        }
        return straight.isEmpty() ? null : new BranchAndBound(map, planes, query).near(seeds);
    }

    /** It is built for the first robot that needs it, so a fleet with start poses never pays for it. */
    private synchronized StretchIndex index() {
        if (index == null) {
            index = new StretchIndex(map);
        }
        return index;
    }

    /** The answer of {@link ExhaustiveScan}, by branch and bound. */
    public List<Candidate> search(QueryPath query) {
        // A low cutoff makes a search cheap, but only finding the right place would lower it. So that place is first
        // hoped for.
        BranchAndBound search = new BranchAndBound(map, planes, query);
        double hopedUt2 = HOPED_SHARE * query.points().size() * query.unsurveyedCostUt2();
        List<Candidate> found = search.under(hopedUt2);
        double neededUt2 = found.isEmpty()
                ? Double.MAX_VALUE
                : Shortlist.RIVAL_RATIO * found.get(0).scoreUt2();
        return neededUt2 <= hopedUt2 ? found : search.under(neededUt2);
    }
}
