package org.lodestream.leastsquares;

/** A solution's uncertainty, as draws of its errors. The covariance of any two unknowns, however far apart, then costs one dot product. */
public final class Errors {
    public static final int DRAWS = 48;

    private final double[][] byUnknown;

    public Errors(NormalEquations equations) {
        byUnknown = equations.drawErrors(DRAWS);
    }

    /** The error of one unknown in each draw. */
    public double[] of(int block, int unknown) {
        return byUnknown[3 * block + unknown];
    }

    /** The error of a term's residual in each draw. */
    public double[] of(Term term, int row) {
        double[] errors = new double[DRAWS];
        for (int i = 0; i < 3 * term.size; i++) {
            double derivative = term.jacobian[9 * (i / 3) + 3 * row + i % 3];
            double[] unknown = of(term.blocks[i / 3], i % 3);
            for (int draw = 0; draw < DRAWS; draw++) {
                errors[draw] += derivative * unknown[draw];
            }
        }
        return errors;
    }

    public static double covariance(double[] a, double[] b) {
        double sum = 0;
        for (int draw = 0; draw < DRAWS; draw++) {
            sum += a[draw] * b[draw];
        }
        return sum / DRAWS;
    }

    public static double variance(double[] errors) {
        return covariance(errors, errors);
    }
}
