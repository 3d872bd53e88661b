package org.lodestream.stage.window.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.Grid;
import org.lodestream.magneticmap.MagneticMap;

/**
 * One search, a band of tiles at a time. A node goes through three tests, each dearer than the one before: enough of its
 * points must be surveyed, the {@link LowerBound} must let it pass, and its score, which only grows with each point, must stay
 * under the cutoff.
 */
final class BranchAndBound {
    private static final int TILE = Shortlist.TILE_NODES;

    /** Keeps rounding from dropping a candidate at the very cutoff. */
    private static final double ROUNDING_UT2 = 1e-6;

    private static final double BOUND_ROUNDING_UT2 = 0.1;

    /** Bounding by so many more points pays while the nodes left exceed a number, plus a share of the run. */
    private static final int POINTS_PER_BOUND = 8;

    private static final int BOUND_ABOVE = 30;
    private static final int BOUND_ABOVE_ONE_IN = 20;

    /** A seed's heading may be off by this many, either way. */
    private static final int SEED_HEADINGS = 2;

    private static final int MAX_DESCENT = 4;

    private final MagneticMap map;
    private final Grid grid;
    private final Planes planes;
    private final QueryPath query;
    private final LowerBound bound;
    private final Stencil[] stencils = new Stencil[QueryPath.HEADINGS];
    private final int[][] offsets = new int[QueryPath.HEADINGS][];
    private final @Nullable Candidate[] bestByTile;

    /** The nodes of the present run that are still to be judged, as bits. */
    private final long[] run = new long[LowerBound.MAX_NODES / Long.SIZE];

    private double cutoffUt2;

    BranchAndBound(MagneticMap map, Planes planes, QueryPath query) {
        this.map = map;
        this.planes = planes;
        this.query = query;
        grid = map.grid();
        bound = new LowerBound(planes);
        bestByTile = new Candidate[grid.columns() / TILE + 1];
        Arrays.setAll(stencils, heading -> new Stencil(query, heading, grid.spacingM()));
    }

    /** The shortlist of the candidates that score no more than the ceiling. */
    List<Candidate> under(double ceilingUt2) {
        Arrays.setAll(offsets, heading -> heldOffsets(stencils[heading]));
        Shortlist shortlist = new Shortlist();
        for (int row = 0; row < grid.rows(); row += TILE) {
            long[] band = nodesInRegion(row);
            cutoffUt2 = Math.min(ceilingUt2, shortlist.cutoffUt2());
            for (int heading = 0; heading < QueryPath.HEADINGS && band.length > 0; heading++) {
                searchBand(row, band, heading);
            }
            for (Candidate best : bestByTile) {
                shortlist.offer(best);
            }
            Arrays.fill(bestByTile, null);
        }
        return shortlist.candidates();
    }

    /** The shortlist of the candidates that are reached by going downhill from each seed. */
    List<Candidate> near(List<CandidateFilter.Seed> seeds) {
        Map<Integer, Candidate> byTile = new TreeMap<>();
        for (CandidateFilter.Seed seed : seeds) {
            Candidate best = descend(seed);
            if (best.scoreUt2() < Double.POSITIVE_INFINITY) {
                byTile.merge(
                        best.row() / TILE * bestByTile.length + best.column() / TILE,
                        best,
                        (old, next) -> next.scoreUt2() < old.scoreUt2() ? next : old);
            }
        }
        Shortlist shortlist = new Shortlist();
        byTile.values().forEach(shortlist::offer);
        return shortlist.candidates();
    }

    private Candidate descend(CandidateFilter.Seed seed) {
        Candidate best = new Candidate(0, 0, 0, Double.POSITIVE_INFINITY);
        int middle = (int) Math.round(seed.headingRad() / QueryPath.headingRad(1));
        // The query turns about the stretch, whose place is better known than its direction.
        for (int turn = middle - SEED_HEADINGS; turn <= middle + SEED_HEADINGS; turn++) {
            Vector3 toOriginM =
                    new Vector3(-seed.stretch().xM(), -seed.stretch().yM(), 0).yawed(QueryPath.headingRad(turn));
            best = better(
                    best,
                    (int) Math.round((seed.xM() + toOriginM.x() - grid.originXM()) / grid.spacingM()),
                    (int) Math.round((seed.yM() + toOriginM.y() - grid.originYM()) / grid.spacingM()),
                    turn);
        }
        for (int step = 0; step < MAX_DESCENT && best.scoreUt2() < Double.POSITIVE_INFINITY; step++) {
            Candidate from = best;
            for (int way = -1; way <= 1; way += 2) {
                best = better(best, best.column() + way, best.row(), best.heading());
                best = better(best, best.column(), best.row() + way, best.heading());
                best = better(best, best.column(), best.row(), best.heading() + way);
            }
            if (best.equals(from)) {
                break;
            }
        }
        return best;
    }

    private Candidate better(Candidate best, int column, int row, int turn) {
        int heading = Math.floorMod(turn, QueryPath.HEADINGS);
        double scoreUt2 = score(stencils[heading], column, row, best.scoreUt2());
        return scoreUt2 < best.scoreUt2() ? new Candidate(column, row, heading, scoreUt2) : best;
    }

    private int[] heldOffsets(Stencil stencil) {
        return IntStream.range(0, stencil.points())
                .filter(point -> planes.holds(stencil, point))
                .map(point -> planes.offset(stencil, point))
                .toArray();
    }

    /** As bits, from the band's first node. */
    private long[] nodesInRegion(int firstRow) {
        BitSet nodes = new BitSet();
        QueryPath.Region region = query.region();
        for (int row = firstRow; row < Math.min(firstRow + TILE, grid.rows()); row++) {
            for (int column = 0; column < grid.columns() && region.holds(region.xM(), grid.yM(row)); column++) {
                if (region.holds(grid.xM(column), grid.yM(row))) {
                    nodes.set((row - firstRow) * planes.stride + column);
                }
            }
        }
        return nodes.toLongArray();
    }

    private void searchBand(int firstRow, long[] band, int heading) {
        Stencil stencil = stencils[heading];
        int bandIndex = planes.index(0, firstRow);
        for (int word = 0; word < band.length; ) {
            int runIndex = bandIndex + word * Long.SIZE;
            int words = 0;
            // A run ends where the ground does, so that the bound wastes little on a map of corridors.
            while (words < run.length && word < band.length) {
                run[words] = planes.mostlySurveyed(
                        band[word++], runIndex + words * Long.SIZE, offsets[heading], query.maxUnsurveyed());
                if (run[words] == 0) {
                    break;
                }
                words++;
            }
            if (words > 0) {
                prune(stencil, runIndex, words);
            }
            for (int i = 0; i < words; i++) {
                for (long nodes = run[i]; nodes != 0; nodes &= nodes - 1) {
                    int inBand = runIndex - bandIndex + i * Long.SIZE + Long.numberOfTrailingZeros(nodes);
                    judge(inBand % planes.stride, firstRow + inBand / planes.stride, heading, stencil);
                }
            }
        }
    }

    /** Takes the nodes that the bound rules out from the run. */
    private void prune(Stencil stencil, int runIndex, int words) {
        int enough = BOUND_ABOVE + words * Long.SIZE / BOUND_ABOVE_ONE_IN;
        for (int point = 0; point < stencil.points() && nodesLeft(words) > enough; ) {
            if (point == 0) {
                bound.start(runIndex, words * Long.SIZE, query.biasWeight());
            }
            for (int end = Math.min(point + POINTS_PER_BOUND, stencil.points()); point < end; point++) {
                if (planes.holds(stencil, point)) {
                    bound.add(stencil, point);
                }
            }
            bound.keepUpTo((float) (cutoffUt2 + BOUND_ROUNDING_UT2), run);
        }
    }

    private int nodesLeft(int words) {
        int count = 0;
        for (int i = 0; i < words; i++) {
            count += Long.bitCount(run[i]);
        }
        return count;
    }

    private void judge(int column, int row, int heading, Stencil stencil) {
        Candidate best = bestByTile[column / TILE];
        double limitUt2 = best == null ? cutoffUt2 : Math.min(cutoffUt2, best.scoreUt2());
        double scoreUt2 = score(stencil, column, row, limitUt2 + ROUNDING_UT2);
        if (scoreUt2 < (best == null ? Double.POSITIVE_INFINITY : best.scoreUt2())) {
            bestByTile[column / TILE] = new Candidate(column, row, heading, scoreUt2);
            cutoffUt2 = Math.min(cutoffUt2, Shortlist.RIVAL_RATIO * scoreUt2);
        }
    }

    /** The score, or infinity as soon as it is sure to pass the limit. */
    private double score(Stencil stencil, int column0, int row0, double limitUt2) {
        TurnedQuery turned = stencil.turned;
        int columns = grid.columns();
        int surveyed = 0;
        double costUt2 = 0;
        double sumX = 0;
        double sumY = 0;
        double sumZ = 0;
        double scoreUt2 = 0;
        for (int i = 0; i < stencil.points(); i++) {
            int column = column0 + stencil.column[i];
            int row = row0 + stencil.row[i];
            if (column >= 0
                    && row >= 0
                    && column < columns
                    && row < grid.rows()
                    && planes.surveyed[planes.index(column, row)] > 0) {
                int node = row * columns + column;
                double east = read(stencil.weights, i, node, 0);
                double north = read(stencil.weights, i, node, 1);
                double x = turned.readXUt[i] - (turned.cos[i] * east + turned.sin[i] * north);
                double y = turned.readYUt[i] - (turned.cos[i] * north - turned.sin[i] * east);
                double z = turned.readZUt[i] - read(stencil.weights, i, node, 2);
                costUt2 += x * x + y * y + z * z;
                sumX += x;
                sumY += y;
                sumZ += z;
                surveyed++;
            } else if (i - surveyed >= query.maxUnsurveyed()) {
                return Double.POSITIVE_INFINITY;
            } else {
                costUt2 += query.unsurveyedCostUt2();
            }
            scoreUt2 = costUt2 - (sumX * sumX + sumY * sumY + sumZ * sumZ) * stencil.biasShare[surveyed];
            if (scoreUt2 > limitUt2) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return scoreUt2;
    }

    private double read(double[] weights, int point, int node, int axis) {
        int above = node + grid.columns();
        return weights[4 * point] * map.valueUt(node, axis)
                + weights[4 * point + 1] * map.valueUt(node + 1, axis)
                + weights[4 * point + 2] * map.valueUt(above, axis)
                + weights[4 * point + 3] * map.valueUt(above + 1, axis);
    }
}
