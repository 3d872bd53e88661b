package org.lodestream.leastsquares;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.lodestream.numerics.Cholesky;

/**
 * JᵀJ of some terms, factored as L Lᵀ one row of blocks at a time. EJML's sparse Cholesky has neither an ordering nor blocks,
 * and a large floor needs both.
 */
public final class NormalEquations {
    private final int size;
    private final Term[][] termsOf;
    private final int[][] neighbours;
    private final int[] order;
    private final int[] rank;

    /** The elimination tree. Like all below, it is indexed by rank. */
    private final int[] parent;

    private final double[] diagonal;
    private final int[][] rows;
    private final double[][] columns;

    /** @param places the x and y of the first blocks; the rest are taken to touch much of the plane */
    public NormalEquations(List<Term> terms, int size, double[][] places) {
        this.size = size;
        termsOf = byBlock(terms);
        neighbours = neighbours();
        order = Dissection.order(neighbours, places);
        rank = new int[size];
        for (int i = 0; i < size; i++) {
            rank[order[i]] = i;
        }
        parent = new int[size];
        diagonal = new double[9 * size];
        rows = new int[size][];
        columns = new double[size][];
        allocate();
        factor();
    }

    private Term[][] byBlock(List<Term> terms) {
        int[] counts = new int[size];
        for (Term term : terms) {
            for (int slot = 0; slot < term.size; slot++) {
                counts[term.blocks[slot]]++;
            }
        }
        Term[][] lists = new Term[size][];
        Arrays.setAll(lists, block -> new Term[counts[block]]);
        for (Term term : terms) {
            for (int slot = 0; slot < term.size; slot++) {
                lists[term.blocks[slot]][--counts[term.blocks[slot]]] = term;
            }
        }
        return lists;
    }

    private int[][] neighbours() {
        int[][] lists = new int[size][];
        int[] seenBy = new int[size];
        int[] found = new int[size];
        for (int block = 0; block < size; block++) {
            int count = 0;
            for (Term term : termsOf[block]) {
                for (int slot = 0; slot < term.size; slot++) {
                    if (seenBy[term.blocks[slot]] != block + 1) {
                        seenBy[term.blocks[slot]] = block + 1;
                        found[count++] = term.blocks[slot];
                    }
                }
            }
            lists[block] = Arrays.copyOf(found, count);
        }
        return lists;
    }

    /** Builds the tree, and makes room for each column of L. */
    private void allocate() {
        int[] counts = new int[size];
        int[] seenBy = new int[size];
        for (int row = 0; row < size; row++) {
            parent[row] = -1;
            seenBy[row] = row;
            for (int neighbour : neighbours[order[row]]) {
                for (int column = rank[neighbour]; column < row && seenBy[column] != row; column = parent[column]) {
                    parent[column] = parent[column] < 0 ? row : parent[column];
                    counts[column]++;
                    seenBy[column] = row;
                }
            }
        }
        Arrays.setAll(rows, column -> new int[counts[column]]);
        Arrays.setAll(columns, column -> new double[9 * counts[column]]);
    }

    private void factor() {
        double[] work = new double[9 * size];
        int[] filled = new int[size];
        int[] seenBy = new int[size];
        int[] pattern = new int[size];
        for (int row = 0; row < size; row++) {
            gather(row, work);
            for (int next = pattern(row, seenBy, pattern); next < size; next++) {
                int column = pattern[next];
                int at = 9 * filled[column];
                System.arraycopy(work, 9 * column, columns[column], at, 9);
                Arrays.fill(work, 9 * column, 9 * column + 9, 0);
                for (int k = 0; k < 3; k++) {
                    Blocks.solve(diagonal, 9 * column, columns[column], at + 3 * k);
                }
                rows[column][filled[column]++] = row;
                Blocks.subtractProducts(columns[column], at, columns[column], rows[column], filled[column], work);
            }
            System.arraycopy(work, 9 * row, diagonal, 9 * row, 9);
            Arrays.fill(work, 9 * row, 9 * row + 9, 0);
            Cholesky.factorInPlace(diagonal, 9 * row, 3);
        }
    }

    /** One row of JᵀJ, up to the diagonal. */
    private void gather(int row, double[] work) {
        for (Term term : termsOf[order[row]]) {
            int own = term.slot(order[row]);
            for (int slot = 0; slot < term.size; slot++) {
                int column = rank[term.blocks[slot]];
                if (column <= row) {
                    Blocks.addTransposedProduct(term.jacobian, 9 * own, term.jacobian, 9 * slot, work, 9 * column);
                }
            }
        }
    }

    /** Lists the columns of a row of L at the end of the array, children before parents, and returns where they begin. */
    private int pattern(int row, int[] seenBy, int[] pattern) {
        int first = size;
        seenBy[row] = row;
        for (int neighbour : neighbours[order[row]]) {
            int length = 0;
            for (int column = rank[neighbour]; column < row && seenBy[column] != row; column = parent[column]) {
                pattern[length++] = column;
                seenBy[column] = row;
            }
            first -= length;
            System.arraycopy(pattern, 0, pattern, first, length);
        }
        return first;
    }

    /** The Gauss-Newton step, three numbers for each block. */
    public double[] step() {
        double[] v = new double[3 * size];
        for (int column = 0; column < size; column++) {
            for (Term term : termsOf[order[column]]) {
                int at = 9 * term.slot(order[column]);
                for (int k = 0; k < 9; k++) {
                    v[3 * column + k % 3] -= term.jacobian[at + k] * term.residuals[k / 3];
                }
            }
            Blocks.solve(diagonal, 9 * column, v, 3 * column);
            for (int i = 0; i < rows[column].length; i++) {
                for (int k = 0; k < 9; k++) {
                    v[3 * rows[column][i] + k / 3] -= columns[column][9 * i + k] * v[3 * column + k % 3];
                }
            }
        }
        double[][] wide = new double[3 * size][];
        Arrays.setAll(wide, i -> new double[] {v[i]});
        return Arrays.stream(solveTransposed(wide)).mapToDouble(one -> one[0]).toArray();
    }

    /** Draws errors with the solution's covariance (JᵀJ)⁻¹: for each unknown, its error in each draw. They are seeded, and so repeatable. */
    double[][] drawErrors(int draws) {
        Random random = new Random(1);
        double[][] noise = new double[3 * size][draws];
        for (double[] unknown : noise) {
            Arrays.setAll(unknown, draw -> random.nextGaussian());
        }
        return solveTransposed(noise);
    }

    /** L⁻ᵀ v for several v at once. They come by rank and leave by block. */
    private double[][] solveTransposed(double[][] v) {
        double[][] byBlock = new double[3 * size][];
        for (int column = size - 1; column >= 0; column--) {
            for (int k = 2; k >= 0; k--) {
                double[] own = v[3 * column + k];
                for (int i = 0; i < rows[column].length; i++) {
                    for (int j = 0; j < 3; j++) {
                        subtract(own, columns[column][9 * i + 3 * j + k], v[3 * rows[column][i] + j]);
                    }
                }
                for (int j = k + 1; j < 3; j++) {
                    subtract(own, diagonal[9 * column + 3 * j + k], v[3 * column + j]);
                }
                for (int draw = 0; draw < own.length; draw++) {
                    own[draw] /= diagonal[9 * column + 4 * k];
                }
                byBlock[3 * order[column] + k] = own;
            }
        }
        return byBlock;
    }

    private static void subtract(double[] from, double factor, double[] other) {
        for (int i = 0; i < from.length; i++) {
            from[i] -= factor * other[i];
        }
    }
}
