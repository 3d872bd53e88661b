package org.lodestream.filter;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * The products that a step of the filter spends its time in. A library's general ones are several times slower, because
 * they cannot use that P is symmetric and that F and H are mostly zero. Each pass takes several terms at once, since with
 * a dozen states a loop costs more to start than to run.
 */
final class Algebra {
    private int[] used = new int[0];

    /** The first eight columns of F P. */
    private final double[] corner = new double[3 * 8];

    /** out = rows P. The rows may stop short of P's last row. */
    void multiply(DMatrixRMaj rows, DMatrixRMaj p, DMatrixRMaj out) {
        int n = p.numCols;
        out.reshape(rows.numRows, n);

        if (rows.numRows == 3) {
            multiplyThree(rows.data, rows.numCols, p.data, n, out.data);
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

    /** Most measurements have three rows, which use much the same states. So each pass takes three states for all of them. */
    private void multiplyThree(double[] h, int width, double[] p, int n, double[] out) {
        used = used.length < width ? new int[width] : used;
        int count = 0;
        for (int k = 0; k < width; k++) {
            used[count] = k;
            count += h[k] != 0 || h[width + k] != 0 || h[2 * width + k] != 0 ? 1 : 0;
        }
        Arrays.fill(out, 0, 3 * n, 0);
        for (int term = 0; term < count; term += 3) {
            int a = used[term];
            int b = used[Math.min(term + 1, count - 1)];
            int c = used[Math.min(term + 2, count - 1)];
            double hasB = term + 1 < count ? 1 : 0;
            double hasC = term + 2 < count ? 1 : 0;
            double a0 = h[a];
            double a1 = h[width + a];
            double a2 = h[2 * width + a];
            double b0 = hasB * h[b];
            double b1 = hasB * h[width + b];
            double b2 = hasB * h[2 * width + b];
            double c0 = hasC * h[c];
            double c1 = hasC * h[width + c];
            double c2 = hasC * h[2 * width + c];
            for (int i = 0; i < n; i++) {
                double x = p[a * n + i];
                double y = p[b * n + i];
                double z = p[c * n + i];
                out[i] += a0 * x + b0 * y + c0 * z;
                out[n + i] += a1 * x + b1 * y + c1 * z;
                out[2 * n + i] += a2 * x + b2 * y + c2 * z;
            }
        }
    }

    /** P = F P Fᵀ, for an F that is the identity below the given rows. */
    void propagate(DMatrixRMaj rows, DMatrixRMaj p, DMatrixRMaj scratch) {
        if (rows.numRows == 3 && rows.numCols == 8) {
            propagateThreeByEight(rows.data, p.data, p.numCols);
            return;
        }
        multiply(rows, p, scratch);
        for (int row = 0; row < rows.numRows; row++) {
            for (int column = rows.numRows; column < p.numCols; column++) {
                p.unsafe_set(row, column, scratch.unsafe_get(row, column));
                p.unsafe_set(column, row, scratch.unsafe_get(row, column));
            }
        }
        multiplyTransposed(scratch, rows, p);
    }

    /** The planar model's F, which runs on every tick of most robots. It works in place, and the corner of P is written last. */
    private void propagateThreeByEight(double[] f, double[] p, int n) {
        for (int i = 0; i < n; i++) {
            double x = dotOfEight(f, 0, p, i * n);
            double y = dotOfEight(f, 8, p, i * n);
            double z = dotOfEight(f, 16, p, i * n);
            if (i < 8) {
                corner[i] = x;
                corner[8 + i] = y;
                corner[16 + i] = z;
            }
            if (i >= 3) {
                p[i * n] = p[i] = x;
                p[i * n + 1] = p[n + i] = y;
                p[i * n + 2] = p[2 * n + i] = z;
            }
        }
        p[0] = dotOfEight(corner, 0, f, 0);
        p[1] = p[n] = dotOfEight(corner, 0, f, 8);
        p[2] = p[2 * n] = dotOfEight(corner, 0, f, 16);
        p[n + 1] = dotOfEight(corner, 8, f, 8);
        p[n + 2] = p[2 * n + 1] = dotOfEight(corner, 8, f, 16);
        p[2 * n + 2] = dotOfEight(corner, 16, f, 16);
    }

    private static double dotOfEight(double[] a, int i, double[] b, int j) {
        return (a[i] * b[j] + a[i + 1] * b[j + 1])
                + (a[i + 2] * b[j + 2] + a[i + 3] * b[j + 3])
                + (a[i + 4] * b[j + 4] + a[i + 5] * b[j + 5])
                + (a[i + 6] * b[j + 6] + a[i + 7] * b[j + 7]);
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
