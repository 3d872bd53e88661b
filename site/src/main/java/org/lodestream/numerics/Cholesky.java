package org.lodestream.numerics;

/**
 * The dense Cholesky factor, which is much of the work of mapping a dense survey. EJML does the same arithmetic a row at a time, where each subtraction waits
 * for the one before. Four rows at once keep the processor busy.
 */
public final class Cholesky {
    private Cholesky() {}

    /**
     * Replaces the lower triangle of a positive definite K by L, where K = L Lᵀ. The rest is left as it was.
     *
     * @param cells hold the n by n matrix by rows, from the index {@code first}
     */
    public static void factorInPlace(double[] cells, int first, int n) {
        int end = first + n * n;
        for (int column = 0; column < n; column++) {
            int pivotRow = first + column * n;
            double square = remainder(cells, pivotRow, pivotRow, column);
            if (!(square > 0)) {
                throw new IllegalStateException("the matrix is not positive definite");
            }
            cells[pivotRow + column] = Math.sqrt(square);
            double scale = 1 / cells[pivotRow + column];
            int row = pivotRow + n;
            for (; row + 3 * n < end; row += 4 * n) {
                finishFourRows(cells, row, n, pivotRow, column, scale);
            }
            for (; row < end; row += n) {
                cells[row + column] = remainder(cells, row, pivotRow, column) * scale;
            }
        }
    }

    /** Rows are given by the index of their first cell. */
    private static double remainder(double[] cells, int row, int pivotRow, int column) {
        double left = cells[row + column];
        for (int k = 0; k < column; k++) {
            left -= cells[pivotRow + k] * cells[row + k];
        }
        return left;
    }

    private static void finishFourRows(double[] cells, int row0, int n, int pivotRow, int column, double scale) {
        int row1 = row0 + n;
        int row2 = row1 + n;
        int row3 = row2 + n;
        double left0 = cells[row0 + column];
        double left1 = cells[row1 + column];
        double left2 = cells[row2 + column];
        double left3 = cells[row3 + column];
        for (int k = 0; k < column; k++) {
            double pivot = cells[pivotRow + k];
            left0 -= pivot * cells[row0 + k];
            left1 -= pivot * cells[row1 + k];
            left2 -= pivot * cells[row2 + k];
            left3 -= pivot * cells[row3 + k];
        }
        cells[row0 + column] = left0 * scale;
        cells[row1 + column] = left1 * scale;
        cells[row2 + column] = left2 * scale;
        cells[row3 + column] = left3 * scale;
    }
}
