package org.lodestream.magnetic.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.magneticmap.Grid;
import org.lodestream.magneticmap.MagneticMap;

/**
 * Gives the answer of {@link ExhaustiveScan} by branch and bound. At one heading all nodes share their bilinear
 * weights; a tile is passed over when its unsurveyed points alone rule it out; and a node is given up as soon as its
 * partial score, which can only grow, passes the cutoff. Immutable, so threads share it.
 */
public final class FastSearch {
    private static final int TILE = Shortlist.TILE_NODES;

    /** Keeps rounding in a partial score from dropping a candidate at the very cutoff. */
    private static final double ROUNDING_UT2 = 1e-6;

    private final Grid grid;
    private final int columns;
    private final int rows;

    /** x, y and z of each node. */
    private final float[] fieldUt;

    /** By its lowest node, whether a cell has all four corners surveyed. */
    private final boolean[] cellSurveyed;

    /** By its highest cell, whether a tile's worth of cells holds any surveyed one. TILE wider and taller than the map. */
    private final boolean[] blockSurveyed;

    public FastSearch(MagneticMap map) {
        grid = map.grid();
        columns = grid.columns();
        rows = grid.rows();
        fieldUt = new float[3 * grid.nodes()];
        cellSurveyed = new boolean[grid.nodes()];
        blockSurveyed = new boolean[(columns + TILE) * (rows + TILE)];
        for (int node = 0; node < grid.nodes(); node++) {
            for (int axis = 0; axis < 3; axis++) {
                fieldUt[3 * node + axis] = map.valueUt(node, axis);
            }
            int column = node % columns;
            int row = node / columns;
            cellSurveyed[node] = column < columns - 1
                    && row < rows - 1
                    && map.surveyed(node)
                    && map.surveyed(node + 1)
                    && map.surveyed(node + columns)
                    && map.surveyed(node + columns + 1);
            for (int up = 0; cellSurveyed[node] && up < TILE; up++) {
                int start = (row + up) * (columns + TILE) + column;
                Arrays.fill(blockSurveyed, start, start + TILE, true);
            }
        }
    }

    /** The best places, best first. */
    public List<Candidate> search(Probe probe) {
        List<Stencil> stencils = IntStream.range(0, Probe.HEADINGS)
                .mapToObj(heading -> new Stencil(probe, heading, grid.spacingM()))
                .toList();
        Shortlist shortlist = new Shortlist();
        for (int row = 0; row < rows; row += TILE) {
            for (int column = 0; column < columns; column += TILE) {
                if (probe.region().reaches(grid.xM(column), grid.yM(row), TILE * grid.spacingM())) {
                    shortlist.offer(bestInTile(probe, stencils, column, row, shortlist.cutoffUt2()));
                }
            }
        }
        return shortlist.candidates();
    }

    private @Nullable Candidate bestInTile(
            Probe probe, List<Stencil> stencils, int column0, int row0, double cutoffUt2) {
        Candidate best = null;
        double limitUt2 = cutoffUt2 + ROUNDING_UT2;
        for (int heading = 0; heading < Probe.HEADINGS; heading++) {
            Stencil stencil = stencils.get(heading);
            if (ruledOut(probe, stencil, column0, row0, limitUt2)) {
                continue;
            }
            for (int row = row0; row < Math.min(row0 + TILE, rows); row++) {
                for (int column = column0; column < Math.min(column0 + TILE, columns); column++) {
                    double scoreUt2 = score(probe, stencil, column, row, limitUt2);
                    if (scoreUt2 <= limitUt2
                            && (best == null || scoreUt2 < best.scoreUt2())
                            && probe.region().reaches(grid.xM(column), grid.yM(row), 0)) {
                        best = new Candidate(column, row, heading, scoreUt2);
                        limitUt2 = Math.min(limitUt2, scoreUt2 + ROUNDING_UT2);
                    }
                }
            }
        }
        return best;
    }

    private boolean ruledOut(Probe probe, Stencil stencil, int column0, int row0, double limitUt2) {
        double allowed = Math.min(probe.maxUnsurveyed(), limitUt2 / probe.unsurveyedCostUt2());
        int unsurveyed = 0;
        for (int i = 0; i < stencil.column.length && unsurveyed <= allowed; i++) {
            int column = column0 + stencil.column[i] + TILE - 1;
            int row = row0 + stencil.row[i] + TILE - 1;
            if (column < 0
                    || row < 0
                    || column >= columns + TILE
                    || row >= rows + TILE
                    || !blockSurveyed[row * (columns + TILE) + column]) {
                unsurveyed++;
            }
        }
        return unsurveyed > allowed;
    }

    /** The score, or infinity as soon as it is sure to pass the limit. */
    private double score(Probe probe, Stencil stencil, int column0, int row0, double limitUt2) {
        TurnedProbe turned = stencil.turned;
        int surveyed = 0;
        double costUt2 = 0;
        double sumX = 0;
        double sumY = 0;
        double sumZ = 0;
        double scoreUt2 = 0;
        for (int i = 0; i < stencil.column.length; i++) {
            int column = column0 + stencil.column[i];
            int row = row0 + stencil.row[i];
            if (column >= 0 && row >= 0 && column < columns && row < rows && cellSurveyed[row * columns + column]) {
                int at = 3 * (row * columns + column);
                double east = read(stencil, i, at);
                double north = read(stencil, i, at + 1);
                double x = turned.readXUt[i] - (turned.cos[i] * east + turned.sin[i] * north);
                double y = turned.readYUt[i] - (turned.cos[i] * north - turned.sin[i] * east);
                double z = turned.readZUt[i] - read(stencil, i, at + 2);
                costUt2 += x * x + y * y + z * z;
                sumX += x;
                sumY += y;
                sumZ += z;
                surveyed++;
            } else if (i - surveyed >= probe.maxUnsurveyed()) {
                return Double.POSITIVE_INFINITY;
            } else {
                costUt2 += probe.unsurveyedCostUt2();
            }
            scoreUt2 = costUt2 - (sumX * sumX + sumY * sumY + sumZ * sumZ) * stencil.biasShare[surveyed];
            if (scoreUt2 > limitUt2) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return scoreUt2;
    }

    private double read(Stencil stencil, int point, int at) {
        double[] weights = stencil.weights;
        int above = at + 3 * columns;
        return weights[4 * point] * fieldUt[at]
                + weights[4 * point + 1] * fieldUt[at + 3]
                + weights[4 * point + 2] * fieldUt[above]
                + weights[4 * point + 3] * fieldUt[above + 3];
    }

    /** For one heading, each point's cell relative to the candidate's node, and its four bilinear weights. */
    private static final class Stencil {
        final TurnedProbe turned;
        final int[] column;
        final int[] row;
        final double[] weights;

        /** 1 / (surveyed points + bias weight), by the number of surveyed points. */
        final double[] biasShare;

        Stencil(Probe probe, int heading, double spacingM) {
            int count = probe.points().size();
            turned = new TurnedProbe(probe, heading);
            column = new int[count];
            row = new int[count];
            weights = new double[4 * count];
            biasShare = IntStream.rangeClosed(0, count)
                    .mapToDouble(n -> 1 / (n + probe.biasWeight()))
                    .toArray();
            for (int i = 0; i < count; i++) {
                column[i] = (int) Math.floor(turned.xM[i] / spacingM);
                row[i] = (int) Math.floor(turned.yM[i] / spacingM);
                double u = turned.xM[i] / spacingM - column[i];
                double v = turned.yM[i] / spacingM - row[i];
                weights[4 * i] = (1 - u) * (1 - v);
                weights[4 * i + 1] = u * (1 - v);
                weights[4 * i + 2] = (1 - u) * v;
                weights[4 * i + 3] = u * v;
            }
        }
    }
}
