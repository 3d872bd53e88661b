package org.lodestream.stage.window.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The best candidates so far, at most one from each tile, so that they are different places. */
final class Shortlist {
    static final int TILE_NODES = 8;

    private static final int SIZE = 12;

    /** A candidate that scores this many times the best is no rival. */
    static final double RIVAL_RATIO = 3;

    private final List<Candidate> best = new ArrayList<>();

    /** No candidate that scores more than this can make the list. */
    double cutoffUt2() {
        if (best.isEmpty()) {
            return Double.MAX_VALUE;
        }
        return Math.min(
                RIVAL_RATIO * best.get(0).scoreUt2(),
                best.size() < SIZE ? Double.MAX_VALUE : best.get(SIZE - 1).scoreUt2());
    }

    void offer(@Nullable Candidate tileBest) {
        if (tileBest != null && tileBest.scoreUt2() <= cutoffUt2()) {
            best.add(tileBest);
            best.sort(Comparator.comparingDouble(Candidate::scoreUt2)
                    .thenComparingInt(Candidate::row)
                    .thenComparingInt(Candidate::column));
            double cutoffUt2 = cutoffUt2();
            best.removeIf(candidate -> candidate.scoreUt2() > cutoffUt2);
            best.subList(Math.min(SIZE, best.size()), best.size()).clear();
        }
    }

    List<Candidate> candidates() {
        return List.copyOf(best);
    }
}
