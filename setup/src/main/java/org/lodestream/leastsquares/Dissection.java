package org.lodestream.leastsquares;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Orders blocks so that their Cholesky factor stays sparse: halves the plane again and again, and puts each cut after its halves. */
final class Dissection {
    private static final int SMALLEST = 6;

    private final int[][] neighbours;
    private final double[][] places;
    private final int[] part;
    private final int[] order;
    private int ordered;
    private int parts;

    private Dissection(int[][] neighbours, double[][] places) {
        this.neighbours = neighbours;
        this.places = places;
        part = new int[neighbours.length];
        order = new int[neighbours.length];
    }

    /** Blocks beyond those that have a place come last. */
    static int[] order(int[][] neighbours, double[][] places) {
        Dissection dissection = new Dissection(neighbours, places);
        dissection.split(IntStream.range(0, places.length).toArray());
        dissection.append(IntStream.range(places.length, neighbours.length).toArray());
        return dissection.order;
    }

    private void split(int[] blocks) {
        if (blocks.length <= SMALLEST) {
            append(blocks);
            return;
        }
        int axis = extent(blocks, 0) >= extent(blocks, 1) ? 0 : 1;
        double[] sorted = Arrays.stream(blocks)
                .mapToDouble(block -> places[block][axis])
                .sorted()
                .toArray();
        double middle = sorted[blocks.length / 2];
        int low = ++parts;
        int high = ++parts;
        for (int block : blocks) {
            part[block] = places[block][axis] < middle ? low : high;
        }
        if (middle == sorted[0]) {
            for (int i = 0; i < blocks.length / 2; i++) {
                part[blocks[i]] = low;
            }
        }
        int[] lowEdge = edge(blocks, low, high);
        int[] highEdge = edge(blocks, high, low);
        int[] cut = lowEdge.length < highEdge.length ? lowEdge : highEdge;
        for (int block : cut) {
            part[block] = 0;
        }
        int[] second =
                Arrays.stream(blocks).filter(block -> part[block] == high).toArray();
        split(Arrays.stream(blocks).filter(block -> part[block] == low).toArray());
        split(second);
        append(cut);
    }

    private int[] edge(int[] blocks, int side, int other) {
        return Arrays.stream(blocks)
                .filter(block -> part[block] == side && touches(block, other))
                .toArray();
    }

    private boolean touches(int block, int side) {
        for (int neighbour : neighbours[block]) {
            if (part[neighbour] == side) {
                return true;
            }
        }
        return false;
    }

    private double extent(int[] blocks, int axis) {
        DoubleSummaryStatistics range =
                Arrays.stream(blocks).mapToDouble(block -> places[block][axis]).summaryStatistics();
        return range.getMax() - range.getMin();
    }

    private void append(int[] blocks) {
        System.arraycopy(blocks, 0, order, ordered, blocks.length);
        ordered += blocks.length;
    }
}
