package org.lodestream.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lodestream.evaluation.Miss;
import org.lodestream.evaluation.Score;
import org.lodestream.records.Status;
import org.lodestream.site.Site;

/**
 * How a run went when started partway, with no pose.
 *
 * @param foundAfterM the travel until it was tracking within 0.5 m; infinite if it never was
 * @param trackingShare of the time after that
 * @param worstTrackingM the largest error of any pose that claimed to be tracking
 */
record ColdStart(double foundAfterM, double trackingShare, double worstTrackingM) {
    static final int STARTS = 20;
    static final double ALLOWED_M = 15;

    private static final double FOUND_WITHIN_M = 0.5;

    /** The starts are evenly spaced by distance over the part of the run that leaves the allowed travel ahead. */
    static List<ColdStart> along(Recording run, Site site) {
        double[] travelM = run.travelM();
        double spanM = travelM[travelM.length - 1] - ALLOWED_M;
        return IntStream.range(0, STARTS)
                .parallel()
                .mapToObj(start -> {
                    int index = (int) Arrays.stream(travelM)
                            .filter(atM -> atM < spanM * start / (STARTS - 1))
                            .count();
                    return of(run.from(run.truth().get(index).timeUs()), site);
                })
                .toList();
    }

    static ColdStart of(Recording run, Site site) {
        List<Miss> misses = run.misses(site);
        double worstM = misses.stream()
                .filter(miss -> miss.status() == Status.TRACKING)
                .mapToDouble(Miss::positionM)
                .max()
                .orElse(0);
        for (int i = 0; i < misses.size(); i++) {
            if (misses.get(i).status() == Status.TRACKING && misses.get(i).positionM() <= FOUND_WITHIN_M) {
                return new ColdStart(
                        run.travelM()[i],
                        Score.of(misses.subList(i, misses.size())).trackingShare(),
                        worstM);
            }
        }
        return new ColdStart(Double.POSITIVE_INFINITY, 0, worstM);
    }
}
