package org.lodestream.leastsquares;

/** Arithmetic on 3 by 3 blocks, stored by rows at an offset in a longer array. */
final class Blocks {
    private Blocks() {}

    /** out += aᵀ b */
    static void addTransposedProduct(double[] a, int atA, double[] b, int atB, double[] out, int atOut) {
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 3; column++) {
                out[atOut + 3 * row + column] += a[atA + row] * b[atB + column]
                        + a[atA + 3 + row] * b[atB + 3 + column]
                        + a[atA + 6 + row] * b[atB + 6 + column];
            }
        }
    }

    /** out[rows[i]] -= a column[i]ᵀ for the first so many blocks of the column. Nearly all of a factorisation's time goes here. */
    static void subtractProducts(double[] a, int atA, double[] column, int[] rows, int count, double[] out) {
        double a0 = a[atA];
        double a1 = a[atA + 1];
        double a2 = a[atA + 2];
        double a3 = a[atA + 3];
        double a4 = a[atA + 4];
        double a5 = a[atA + 5];
        double a6 = a[atA + 6];
        double a7 = a[atA + 7];
        double a8 = a[atA + 8];
        for (int i = 0; i < count; i++) {
            int at = 9 * rows[i];
            for (int k = 0; k < 3; k++) {
                double b0 = column[9 * i + 3 * k];
                double b1 = column[9 * i + 3 * k + 1];
                double b2 = column[9 * i + 3 * k + 2];
                out[at + k] -= a0 * b0 + a1 * b1 + a2 * b2;
                out[at + 3 + k] -= a3 * b0 + a4 * b1 + a5 * b2;
                out[at + 6 + k] -= a6 * b0 + a7 * b1 + a8 * b2;
            }
        }
    }

    /** v = L⁻¹ v for a lower triangle L. */
    static void solve(double[] lower, int atL, double[] v, int atV) {
        v[atV] /= lower[atL];
        v[atV + 1] = (v[atV + 1] - lower[atL + 3] * v[atV]) / lower[atL + 4];
        v[atV + 2] = (v[atV + 2] - lower[atL + 6] * v[atV] - lower[atL + 7] * v[atV + 1]) / lower[atL + 8];
    }
}
