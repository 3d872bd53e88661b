package org.lodestream.filter;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Listener;

/** The nominal state and the covariance of its error: first the motion model's states, then blocks that aids add. */
public final class FilterState {
    double[] nominal = new double[0];

    /** By rows. */
    double[] covariance = new double[0];

    /** The first states of the blocks that are points on the site, such as markers. */
    int[] sitePoints = new int[0];

    /** Set while a smoother listens. It is never stored. */
    transient @Nullable Tape tape;

    /** Where each named block starts. */
    Map<String, Integer> blocks = new TreeMap<>();

    /** Set while a tuner listens. It is never stored. */
    transient @Nullable Audit audit;

    public void reportTo(Audit newAudit) {
        audit = newAudit;
    }

    public void recordOn(Tape newTape) {
        tape = newTape;
    }

    /** What the smoother has heard of this filter ends here, and it listens to the next. */
    public void handTapeTo(FilterState next, Listener out) {
        if (tape != null) {
            tape.finish(out);
            next.tape = tape;
        }
    }
}
