package org.lodestream.filter;

/** Hears how well the filter foretold each reading, before any gate or weighting has judged it. */
@FunctionalInterface
public interface InnovationListener {

    /** The determinant is that of the innovation's covariance. The filter has so many states. */
    void heard(Channel channel, int rows, double nis, double logDeterminant, int states);
}
