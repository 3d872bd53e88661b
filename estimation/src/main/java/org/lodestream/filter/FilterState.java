package org.lodestream.filter;

import java.util.Map;
import java.util.TreeMap;

/** The nominal state and the covariance of its error: first the motion model's states, then blocks that aids add. */
public final class FilterState {
    double[] nominal = new double[0];

    /** By rows. */
    double[] covariance = new double[0];

    /** The first states of the blocks that are points on the site, such as markers. */
    int[] sitePoints = new int[0];

    /** Where each named block starts. */
    Map<String, Integer> blocks = new TreeMap<>();
}
