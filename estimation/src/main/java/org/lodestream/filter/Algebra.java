package org.lodestream.filter;

import org.ejml.data.DMatrixRMaj;

/**
 * The products that a step of the filter spends its time in. A library's general ones are several times slower, because
 * they cannot use that P is symmetric and that F and H are mostly zero. Each pass takes several terms at once, since with
 * a dozen states a loop costs more to start than to run.
 */
final class Algebra {
    private int[] used = new int[0];

    /** out = rows P. The rows may stop short of P's last row. */
    void multiply(DMatrixRMaj rows, DMatrixRMaj p, DMatrixRMaj out) {
        int n = p.numCols;
        out.reshape(rows.numRows, n);
        if (rows.numRows == 3 && rows.numCols == 8) {
            multiplyThreeByEight(rows.data, p.data, n, out.data);
            return;
        }
        out.zero();
        double[] from = p.data;
        double[] to = out.data;
        for (int row = 0; row < rows.numRows; row++) {
            int count = findUsed(rows, row);
            int start = row * rows.numCols;
            for (int term = 0; term < count; term += 4) {
                double f0 = rows.data[start + used[term]];
                double f1 = term + 1 < count ? rows.data[start + used[term + 1]] : 0;
                double f2 = term + 2 < count ? rows.data[start + used[term + 2]] : 0;
                double f3 = term + 3 < count ? rows.data[start + used[term + 3]] : 0;
                int at0 = n * used[term];
                int at1 = n * used[Math.min(term + 1, count - 1)];
                int at2 = n * used[Math.min(term + 2, count - 1)];
                int at3 = n * used[Math.min(term + 3, count - 1)];
                for (int i = 0; i < n; i++) {
                    to[row * n + i] +=
                            f0 * from[at0 + i] + f1 * from[at1 + i] + f2 * from[at2 + i] + f3 * from[at3 + i];
                }
            }
        }
    }

    /** The planar model's F, which runs on every tick of most robots. One pass makes all three rows. */
    private static void multiplyThreeByEight(double[] f, double[] p, int n, double[] out) {
        for (int i = 0; i < n; i++) {
            double a = p[i];
            double b = p[n + i];
            double c = p[2 * n + i];
            double d = p[3 * n + i];
            double e = p[4 * n + i];
            double g = p[5 * n + i];
            double h = p[6 * n + i];
            double k = p[7 * n + i];
            for (int row = 0; row < 3; row++) {
                int at = 8 * row;
                out[row * n + i] = (f[at] * a + f[at + 1] * b)
                        + (f[at + 2] * c + f[at + 3] * d)
                        + (f[at + 4] * e + f[at + 5] * g)
                        + (f[at + 6] * h + f[at + 7] * k);
            }
        }
    }

    /** Writes product rowsᵀ, which must be symmetric, into the top left corner of out. */
    void multiplyTransposed(DMatrixRMaj product, DMatrixRMaj rows, DMatrixRMaj out) {
        for (int row = 0; row < rows.numRows; row++) {
            int count = findUsed(rows, row);
            for (int other = 0; other <= row; other++) {
                double sum = 0;
                for (int term = 0; term < count; term++) {
                    sum += product.unsafe_get(other, used[term]) * rows.unsafe_get(row, used[term]);
                }
                out.unsafe_set(row, other, sum);
                out.unsafe_set(other, row, sum);
            }
        }
    }

    /** P -= Aᵀ B + Bᵀ A */
    static void subtractSymmetric(DMatrixRMaj p, DMatrixRMaj a, DMatrixRMaj b) {
        int n = p.numRows;
        double[] out = p.data;
        double[] x = a.data;
        double[] y = b.data;
        int k = 0;
        for (; k + 3 <= a.numRows; k += 3) {
            int at0 = k * n;
            int at1 = at0 + n;
            int at2 = at1 + n;
            for (int row = 0; row < n; row++) {
                double x0 = x[at0 + row];
                double x1 = x[at1 + row];
                double x2 = x[at2 + row];
                double y0 = y[at0 + row];
                double y1 = y[at1 + row];
                double y2 = y[at2 + row];
                for (int i = 0; i <= row; i++) {
                    double value = out[row * n + i]
                            - (x0 * y[at0 + i] + y0 * x[at0 + i])
                            - (x1 * y[at1 + i] + y1 * x[at1 + i])
                            - (x2 * y[at2 + i] + y2 * x[at2 + i]);
                    out[row * n + i] = value;
                    out[i * n + row] = value;
                }
            }
        }
        for (; k < a.numRows; k++) {
            int at = k * n;
            for (int row = 0; row < n; row++) {
                double x0 = x[at + row];
                double y0 = y[at + row];
                for (int i = 0; i <= row; i++) {
                    double value = out[row * n + i] - (x0 * y[at + i] + y0 * x[at + i]);
                    out[row * n + i] = value;
                    out[i * n + row] = value;
                }
            }
        }
    }

    /** Lists the columns at which the row is not zero, and returns how many there are. */
    private int findUsed(DMatrixRMaj rows, int row) {
        if (used.length < rows.numCols) {
            used = new int[rows.numCols];
        }
        int count = 0;
        for (int column = 0; column < rows.numCols; column++) {
            if (rows.unsafe_get(row, column) != 0) {
                used[count++] = column;
            }
        }
        return count;
    }
}
