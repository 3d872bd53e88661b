package org.lodestream.filter;

/**
 * How one measurement fared at its gate.
 *
 * @param innovation in the row that was furthest off, for its variance
 * @param testRatio the NIS over the gate's limit
 */
public record InnovationCheck(double innovation, double variance, double testRatio) {
    public boolean passed() {
        return testRatio <= 1;
    }
}
