package org.lodestream.numerics;

/**
 * How much a residual counts when errors have heavier tails than a Gaussian's. Each loss is a function of the chi-square, which is
 * the whitened residual's squared length.
 */
public interface RobustLoss {
    /** Minus twice the log-likelihood, but for a constant. Plain least squares has the chi-square itself. */
    double cost(double chiSquare);

    /** The factor on the residual's variance in reweighted least squares. It is one over the robust weight, the slope of the cost. */
    double inflation(double chiSquare);

    /** A residual counts half at the given chi-square, and ever less beyond it. */
    record Cauchy(double halfWeightChiSquare) implements RobustLoss {
        @Override
        public double cost(double chiSquare) {
            return halfWeightChiSquare * Math.log(inflation(chiSquare));
        }

        @Override
        public double inflation(double chiSquare) {
            return 1 + chiSquare / halfWeightChiSquare;
        }
    }

    /** Student's t, for a residual of so many rows. */
    record StudentT(double degreesOfFreedom, int rows) implements RobustLoss {
        @Override
        public double cost(double chiSquare) {
            return (degreesOfFreedom + rows) * Math.log(1 + chiSquare / degreesOfFreedom);
        }

        @Override
        public double inflation(double chiSquare) {
            return (degreesOfFreedom + chiSquare) / (degreesOfFreedom + rows);
        }
    }

    /** Gaussian up to the threshold. Beyond it the weight falls as Cauchy's does, with one over the chi-square. */
    record CauchyTail(double thresholdChiSquare) implements RobustLoss {
        @Override
        public double cost(double chiSquare) {
            return Math.min(chiSquare, thresholdChiSquare) + thresholdChiSquare * Math.log(inflation(chiSquare));
        }

        @Override
        public double inflation(double chiSquare) {
            return Math.max(1, chiSquare / thresholdChiSquare);
        }
    }

    /** Gaussian up to the threshold. Beyond it the weight falls as Geman and McClure's does, with one over the chi-square's square. */
    record GemanMcClureTail(double thresholdChiSquare) implements RobustLoss {
        @Override
        public double cost(double chiSquare) {
            return chiSquare <= thresholdChiSquare
                    ? chiSquare
                    : thresholdChiSquare * (2 - thresholdChiSquare / chiSquare);
        }

        @Override
        public double inflation(double chiSquare) {
            return Math.pow(Math.max(1, chiSquare / thresholdChiSquare), 2);
        }
    }

    /**
     * A mixture of the expected Gaussian, a wider one, and outliers of even density. The cost is zero for a sure outlier.
     *
     * @param wideVariance as a multiple of the expected one
     * @param logPeakRatio the logarithm of the expected Gaussian's peak density over the outliers' density
     */
    record ContaminatedGaussian(int rows, double wideShare, double wideVariance, double logPeakRatio)
            implements RobustLoss {
        @Override
        public double cost(double chiSquare) {
            return -2 * Math.log1p(expected(chiSquare) + wide(chiSquare));
        }

        @Override
        public double inflation(double chiSquare) {
            return (1 + expected(chiSquare) + wide(chiSquare)) / (expected(chiSquare) + wide(chiSquare) / wideVariance);
        }

        private double expected(double chiSquare) {
            return (1 - wideShare) * Math.exp(logPeakRatio - chiSquare / 2);
        }

        private double wide(double chiSquare) {
            return wideShare * Math.exp(logPeakRatio - (rows * Math.log(wideVariance) + chiSquare / wideVariance) / 2);
        }
    }
}
