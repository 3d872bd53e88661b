package org.lodestream.selfsurvey;

/**
 * The hyperparameters of the field's Gaussian process: the length scale of its {@code FieldKernel}, and the noise.
 * Variances are shares of the field's own.
 *
 * @param passRatio the error that one pass keeps for a length scale or so, as from tilt or soft iron, over the field's spread
 * @param noiseRatio the same for the error that is new in each reading
 * @param horizontalUt the field's spread along a horizontal axis
 */
record FieldPrior(double lengthScaleM, double passRatio, double noiseRatio, double horizontalUt, double verticalUt) {
    double spreadUt(int axis) {
        return axis < 2 ? horizontalUt : verticalUt;
    }

    /** Of the errors of two readings that lie so far apart along the path. */
    double passCovariance(double alongM) {
        return passRatio * passRatio / (1 + alongM * alongM / (lengthScaleM * lengthScaleM));
    }

    /** With one of its numbers scaled: the two ratios, the two spreads, or the length scale. */
    FieldPrior scaled(int which, double factor) {
        double[] values = {passRatio, noiseRatio, horizontalUt, verticalUt, lengthScaleM};
        values[which] *= factor;
        return new FieldPrior(
                Math.min(3, Math.max(0.2, values[4])),
                Math.min(0.5, Math.max(0.05, values[0])),
                Math.max(0.02, values[1]),
                Math.max(0.05, values[2]),
                Math.max(0.05, values[3]));
    }
}
