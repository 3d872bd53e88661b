package org.lodestream.stage.window;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Outcome;

/**
 * Decides when a robot with no place is searched for, and when the answers are enough. Between two scans of the maps, only the
 * places that the last one found are compared, which costs next to nothing.
 */
final class RelocalizationPolicy {
    /** A place is believed once it has won four rounds in a row clearly, or more of them narrowly. */
    private static final double CREDIT_TO_FOLLOW = 125;

    private static final double MAX_CREDIT_PER_ROUND = 32;
    /** A place that a scan finds may have led by this share in the round before it, which had no scan. */
    private static final double EARLIER_SHARE = 0.7;

    private static final int ROUNDS_PER_SCAN = 2;
    /** The rounds between scans double after so many scans that found nothing, and again after as many more. */
    private static final int SCANS_PER_BACK_OFF = 10;

    private static final int MAX_ROUNDS_PER_SCAN = 8;
    private static final int ROUNDS_UNDER_OPEN_SKY = 4;
    private static final int FIRST_THOROUGH = 4;

    private RelocalizationPolicy() {}

    /** Begins a round. */
    static boolean isScanDue(WindowState state) {
        int rounds = Math.min(
                MAX_ROUNDS_PER_SCAN, ROUNDS_PER_SCAN << Math.min(8, state.failedSearches / SCANS_PER_BACK_OFF));
        if (state.underOpenSky) {
            // The count starts when the fixes stop, so that the robot is found soon after it goes indoors.
            rounds = ROUNDS_UNDER_OPEN_SKY;
            state.failedSearches = Math.min(state.failedSearches, 1);
            state.underOpenSky = false;
        }
        state.roundsSinceScan++;
        return state.failedSearches == 0 || state.roundsSinceScan >= rounds;
    }

    static Search.Scan scan(WindowState state) {
        // The 4th, the 8th, the 16th and so on.
        return state.failedSearches + 1 >= FIRST_THOROUGH && Integer.bitCount(state.failedSearches + 1) == 1
                ? Search.Scan.THOROUGH
                : Search.Scan.INDEXED;
    }

    /** Whether the answer would complete a place's credit. Only a scan may, since it alone looks for new rivals. */
    static boolean wouldWin(WindowState state, Search.Answer answer) {
        return credit(state, answer, false) >= CREDIT_TO_FOLLOW;
    }

    /** Ends a round, and returns the fit to follow if one has won. */
    static @Nullable Fit conclude(WindowState state, Search.Answer answer, boolean scanned) {
        state.contenderCredit = credit(state, answer, scanned && state.roundsSinceScan > 1);
        if (scanned) {
            state.failedSearches++;
            state.roundsSinceScan = 0;
        }
        List<Hypothesis> places = answer.fits.stream().map(Fit::hypothesis).toList();
        state.contender = places.isEmpty() ? null : places.get(0);
        state.rivals = new ArrayList<>(places.subList(Math.min(1, places.size()), places.size()));
        return state.contenderCredit >= CREDIT_TO_FOLLOW ? answer.fits.get(0) : null;
    }

    /** Whether the readings vary by more than their noise. Where they do not, no search could tell one place from another. */
    static boolean isDistinctive(List<Waypoint> points, double noiseUt) {
        Vector3 meanUt = points.stream()
                .map(Waypoint::bodyUt)
                .reduce(Vector3.ZERO, Vector3::plus)
                .times(1.0 / points.size());
        return points.stream()
                        .mapToDouble(
                                point -> Math.pow(point.bodyUt().minus(meanUt).norm(), 2))
                        .sum()
                > points.size() * noiseUt * noiseUt;
    }

    private static double credit(WindowState state, Search.Answer answer, boolean afterUnscanned) {
        if (answer.outcome != Outcome.FUSED) {
            return 0;
        }
        boolean again = state.contender != null && Search.samePlace(answer.fits.get(0), state.contender);
        double earlier = again
                ? state.contenderCredit
                : afterUnscanned ? Math.min(MAX_CREDIT_PER_ROUND, EARLIER_SHARE * answer.lead) : 0;
        return earlier + Math.min(MAX_CREDIT_PER_ROUND, answer.lead);
    }
}
