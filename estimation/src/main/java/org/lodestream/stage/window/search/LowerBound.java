package org.lodestream.stage.window.search;

import java.util.Arrays;

/**
 * A lower bound on the scores of a run of nodes, from the vertical field alone: it is the same at every heading of the
 * body, and varies as much as the other two axes together.
 *
 * <p>Java 17 vectorises a loop only if it is short and reads and writes every array at one index. Hence the copies, and
 * the several loops.
 */
final class LowerBound {
    /** Its arrays then fit a core's first cache. */
    static final int MAX_NODES = 768;

    /** Covers the rounding of floats. */
    private static final float SURE_SHARE = 0.999f;

    private final Planes planes;
    private final float[] southWest = new float[MAX_NODES];
    private final float[] southEast = new float[MAX_NODES];
    private final float[] northWest = new float[MAX_NODES];
    private final float[] missUt = new float[MAX_NODES];
    private final float[] sumUt = new float[MAX_NODES];
    private final float[] squaresUt2 = new float[MAX_NODES];
    private final float[] weight = new float[MAX_NODES];
    private int first;
    private int nodes;

    LowerBound(Planes planes) {
        this.planes = planes;
    }

    void start(int firstIndex, int count, double biasWeight) {
        first = firstIndex;
        nodes = count;
        Arrays.fill(sumUt, 0, count, 0);
        Arrays.fill(squaresUt2, 0, count, 0);
        Arrays.fill(weight, 0, count, (float) biasWeight + Float.MIN_NORMAL);
    }

    /** The point must be one that the planes hold. */
    void add(Stencil stencil, int point) {
        int at = first + planes.offset(stencil, point);
        System.arraycopy(planes.verticalUt, at, southWest, 0, nodes);
        System.arraycopy(planes.verticalUt, at + 1, southEast, 0, nodes);
        System.arraycopy(planes.verticalUt, at + planes.stride, northWest, 0, nodes);
        System.arraycopy(planes.verticalUt, at + planes.stride + 1, missUt, 0, nodes);
        interpolate(stencil.weights, point, (float) stencil.turned.readZUt[point]);
        System.arraycopy(planes.surveyed, at, southWest, 0, nodes);
        accumulate(missUt, southWest, sumUt, squaresUt2, weight, nodes);
    }

    /** Clears the bit of each node whose bound so far is over the limit. */
    void keepUpTo(float limitUt2, long[] run) {
        slack(missUt, limitUt2, sumUt, squaresUt2, weight, nodes);
        for (int word = 0; word < nodes / Long.SIZE; word++) {
            long over = 0;
            for (int bit = 0; bit < Long.SIZE; bit++) {
                // The sign stands in for a branch, which could not be predicted.
                over |= (long) (Float.floatToRawIntBits(missUt[word * Long.SIZE + bit]) >>> 31) << bit;
            }
            run[word] &= ~over;
        }
    }

    /** Turns the fourth corner into what was read less what the map holds. */
    private void interpolate(double[] weights, int point, float readUt) {
        float a = (float) weights[4 * point];
        float b = (float) weights[4 * point + 1];
        float c = (float) weights[4 * point + 2];
        float d = (float) weights[4 * point + 3];
        for (int i = 0; i < nodes; i++) {
            missUt[i] = readUt - (a * southWest[i] + b * southEast[i] + c * northWest[i] + d * missUt[i]);
        }
    }

    private static void accumulate(
            float[] miss, float[] surveyed, float[] sum, float[] squares, float[] weight, int n) {
        for (int i = 0; i < n; i++) {
            float counts = surveyed[i];
            float counted = counts * miss[i];
            sum[i] += counted;
            squares[i] += counted * counted;
            weight[i] += counts;
        }
    }

    private static void slack(float[] slack, float limit, float[] sum, float[] squares, float[] weight, int n) {
        for (int i = 0; i < n; i++) {
            slack[i] = limit - SURE_SHARE * squares[i] + sum[i] * sum[i] / weight[i];
        }
    }
}
