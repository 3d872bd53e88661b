package org.lodestream.leastsquares;

import java.util.Arrays;
import org.lodestream.numerics.RobustLoss;

/** Up to three residuals r, and their Jacobian J by the blocks that they depend on. A solver minimises the sum of |r + J step|². */
public final class Term {
    final double[] residuals = new double[3];
    int[] blocks = new int[4];

    /** For each block, three rows by its three unknowns. */
    double[] jacobian = new double[4 * 9];

    int size;

    public Term set(int row, double residual) {
        residuals[row] = residual;
        return this;
    }

    public double residual(int row) {
        return residuals[row];
    }

    /** Adds to the derivative of a residual by one unknown of a block. */
    public Term by(int row, int block, int unknown, double derivative) {
        int slot = slot(block);
        if (slot == size) {
            if (size == blocks.length) {
                blocks = Arrays.copyOf(blocks, 2 * size);
                jacobian = Arrays.copyOf(jacobian, 18 * size);
            }
            blocks[size++] = block;
        }
        jacobian[9 * slot + 3 * row + unknown] += derivative;
        return this;
    }

    public double derivative(int row, int block, int unknown) {
        int slot = slot(block);
        return slot == size ? 0 : jacobian[9 * slot + 3 * row + unknown];
    }

    /** Puts each residual in units of its standard deviation. */
    public Term whiten(double... sigmas) {
        for (int row = 0; row < sigmas.length; row++) {
            double weight = 1 / sigmas[row];
            residuals[row] *= weight;
            for (int slot = 0; slot < size; slot++) {
                for (int unknown = 0; unknown < 3; unknown++) {
                    jacobian[9 * slot + 3 * row + unknown] *= weight;
                }
            }
        }
        return this;
    }

    /** Takes a multiple of one row from another, as to make their errors independent. */
    public Term subtractRow(int from, int row, double factor) {
        residuals[from] -= factor * residuals[row];
        for (int i = 0; i < 3 * size; i++) {
            jacobian[9 * (i / 3) + 3 * from + i % 3] -= factor * jacobian[9 * (i / 3) + 3 * row + i % 3];
        }
        return this;
    }

    public double chiSquare() {
        return residuals[0] * residuals[0] + residuals[1] * residuals[1] + residuals[2] * residuals[2];
    }

    /** For a term that is whitened: the further off it is, the less it counts. */
    public Term robustWeight(RobustLoss loss) {
        double sigma = Math.sqrt(loss.inflation(chiSquare()));
        return whiten(sigma, sigma, sigma);
    }

    /** The size, if the block is not there. */
    int slot(int block) {
        int slot = size - 1;
        while (slot >= 0 && blocks[slot] != block) {
            slot--;
        }
        return slot < 0 ? size : slot;
    }
}
