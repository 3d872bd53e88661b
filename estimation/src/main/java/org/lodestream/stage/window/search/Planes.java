package org.lodestream.stage.window.search;

import org.lodestream.magneticmap.Grid;
import org.lodestream.magneticmap.MagneticMap;

/**
 * A map as flat arrays with an unsurveyed margin, so that a point of a query lies a fixed offset from every node, and many
 * nodes can be judged at once.
 */
final class Planes {
    /** A query seldom reaches further from its middle. */
    private static final double MARGIN_M = 5;

    /** Where the first few points all lie on the survey, the rest would rule out next to nothing. */
    private static final int OPEN_GROUND_POINTS = 3;

    private final int margin;
    final int stride;
    final float[] verticalUt;

    /** By its lowest node, 1 where a cell has all four corners surveyed, and else 0. */
    final float[] surveyed;

    private final long[] surveyedBits;

    Planes(MagneticMap map) {
        Grid grid = map.grid();
        margin = Math.min((int) Math.ceil(MARGIN_M / grid.spacingM()), Math.min(grid.columns(), grid.rows()));
        stride = grid.columns() + margin;
        // The spare nodes at the end let the last row be read in whole words.
        int size = (grid.rows() + 2 * margin + 2) * stride + 3 * Long.SIZE;
        verticalUt = new float[size];
        surveyed = new float[size];
        surveyedBits = new long[size / Long.SIZE + 1];
        for (int node = 0; node < grid.nodes(); node++) {
            int column = node % grid.columns();
            int row = node / grid.columns();
            int at = index(column, row);
            verticalUt[at] = map.valueUt(node, 2);
            if (column < grid.columns() - 1
                    && row < grid.rows() - 1
                    && map.surveyed(node)
                    && map.surveyed(node + 1)
                    && map.surveyed(node + grid.columns())
                    && map.surveyed(node + grid.columns() + 1)) {
                surveyed[at] = 1;
                surveyedBits[at / Long.SIZE] |= 1L << at;
            }
        }
    }

    int index(int column, int row) {
        return (row + margin) * stride + column + margin;
    }

    /** Whether a point stays within the margin, whichever node the query lies on. */
    boolean holds(Stencil stencil, int point) {
        return Math.abs(stencil.column[point]) < margin && Math.abs(stencil.row[point]) < margin;
    }

    int offset(Stencil stencil, int point) {
        return stencil.row[point] * stride + stencil.column[point];
    }

    /** Of the 64 nodes from an index on, takes away most of those that put more than so many points on unsurveyed ground. */
    long mostlySurveyed(long nodes, int index, int[] offsets, int maxUnsurveyed) {
        if (maxUnsurveyed > 15) {
            return nodes;
        }
        // Each node has a counter of four bits, one in each word, which overflows at one point too many.
        int start = 15 - maxUnsurveyed;
        long ones = -(start & 1);
        long twos = -(start >> 1 & 1);
        long fours = -(start >> 2 & 1);
        long eights = -(start >> 3 & 1);
        long alive = nodes;
        long missed = 0;
        for (int i = 0; i < offsets.length && alive != 0; i++) {
            int at = index + offsets[i];
            long carry = ~(surveyedBits[at >> 6] >>> at | surveyedBits[(at >> 6) + 1] << 1 << ~at);
            missed |= carry & nodes;
            if (missed == 0 && i == OPEN_GROUND_POINTS) {
                break;
            }
            ones ^= carry;
            carry &= ~ones;
            twos ^= carry;
            carry &= ~twos;
            fours ^= carry;
            carry &= ~fours;
            eights ^= carry;
            alive &= ~(carry & ~eights);
        }
        return alive;
    }
}
