package org.lodestream.aid.floor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.lodestream.floormap.FloorMap;
import org.lodestream.geometry.Pose2;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Chooses the neighbour whose pattern would best split the places that a robot may be in. */
final class NextBestLandmark implements Stored {
    private static final int MAX_TRIED = 32;

    /** Where the robot has been sent, in the open-loop frame. There may have been no landmark there. */
    private final List<Pose2> tried = new ArrayList<>();

    /** The move from the newest visit's stand to that neighbour. Null if the likeliest place has none. */
    @Nullable
    Pose2 choose(List<Visits.Candidate> candidates, Visits visits, FloorMap map) {
        Set<Pose2> moves = new TreeSet<>(Comparator.comparingLong(move ->
                Math.floorMod(Math.round(Math.toDegrees(Math.atan2(move.yM(), move.xM())) / 10), 36)));
        for (Visits.Candidate candidate : candidates.subList(0, Math.min(8, candidates.size()))) {
            Pose2 from = candidate.stand().pose();
            map.within(from.xM(), from.yM(), 1.2 * map.pitchM()).stream()
                    .map(landmark -> from.to(new Pose2(landmark.xM(), landmark.yM(), from.yawRad())))
                    .filter(move -> move.lengthM() > map.pitchM() / 3)
                    .forEach(moves::add);
        }
        Pose2 best = moves.stream()
                .map(move -> Map.entry(
                        move,
                        worth(move, candidates, map) - staleness(visits.newest().then(move), visits, map)))
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(null);
        if (best != null) {
            tried.add(visits.newest().then(best));
            tried.subList(0, Math.max(0, tried.size() - MAX_TRIED)).clear();
        }
        return best;
    }

    /** A place already seen tells nothing new, and is only a way through to others. */
    private double staleness(Pose2 odom, Visits visits, FloorMap map) {
        return 10.0
                * ((visits.wasAt(odom, map) ? 1 : 0)
                        + tried.stream()
                                .filter(sent -> sent.to(odom).lengthM() < map.pitchM() / 3)
                                .count());
    }

    /** The entropy of what would be read there, less a cost for the risk of finding no landmark. */
    private static double worth(Pose2 move, List<Visits.Candidate> candidates, FloorMap map) {
        Map<Integer, Double> byReading = new TreeMap<>();
        for (Visits.Candidate candidate : candidates) {
            Stand there = Stand.near(candidate.stand().pose().then(move), map);
            // Unlikely places still have to be ruled out, so they weigh more than their odds.
            byReading.merge(there == null ? -1 : there.mask(), Math.exp(-candidate.cost() / 6), Double::sum);
        }
        double total =
                byReading.values().stream().mapToDouble(Double::doubleValue).sum();
        return byReading.entrySet().stream()
                .mapToDouble(
                        each -> each.getValue() / total * (each.getKey() < 0 ? -2 : -Math.log(each.getValue() / total)))
                .sum();
    }

    @Override
    public void transfer(StateIo io) {
        io.list(tried, Pose2.CODEC);
    }
}
