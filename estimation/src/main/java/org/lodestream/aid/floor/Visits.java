package org.lodestream.aid.floor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.Landmark;
import org.lodestream.geometry.Pose2;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * The last landmarks that the robot read, and the places on the floor that they fit. The candidates are worked out afresh from these, so the state does not grow with the floor, and no misreading rules the truth out for good.
 */
final class Visits implements Stored {
    /** What one landmark that does not fit costs a candidate, however often it is read. */
    static final double MISREAD = 16;

    /** A candidate this far behind has at least two more such landmarks than the best, so one misreading cannot have put it there. */
    static final double OUT = 1.5 * MISREAD;

    private static final int MAX_VISITS = 32;

    static final class Visit implements Stored {
        /** The open-loop pose that the robot would have had, had it stood centred and aligned. */
        Pose2 odom = new Pose2();
        /** By mask. */
        double[] chiSquares = new double[0];

        @Override
        public void transfer(StateIo io) {
            odom = io.field(odom, Pose2.CODEC);
            chiSquares = io.field(chiSquares);
        }
    }

    record Candidate(Stand stand, double cost) {}

    /** Oldest first. */
    private final List<Visit> visits = new ArrayList<>();

    void clear() {
        visits.clear();
    }

    Pose2 newest() {
        return visits.get(visits.size() - 1).odom;
    }

    /** A second reading from the same stand joins the first. */
    void add(Pose2 odom, double[] chiSquares, FloorMap map) {
        Pose2 move = visits.isEmpty() ? null : newest().to(odom);
        if (move != null
                && move.lengthM() < map.pitchM() / 3
                && Math.abs(move.yawRad()) < Math.PI / map.patterns().magnets()) {
            double[] before = visits.remove(visits.size() - 1).chiSquares;
            Arrays.setAll(
                    chiSquares,
                    mask -> mask < before.length ? Math.max(chiSquares[mask], before[mask]) : chiSquares[mask]);
        }
        Visit visit = new Visit();
        visit.odom = odom;
        visit.chiSquares = chiSquares;
        visits.removeIf(old -> old.chiSquares.length != chiSquares.length);
        visits.add(visit);
        if (visits.size() > MAX_VISITS) {
            visits.remove(0);
        }
    }

    boolean wasAt(Pose2 odom, FloorMap map) {
        return visits.stream().anyMatch(visit -> visit.odom.to(odom).lengthM() < map.pitchM() / 3);
    }

    /** The stands that the newest visit may be, best first. Visits that fit nowhere with the newer ones are forgotten: the robot was carried. */
    List<Candidate> candidates(FloorMap map) {
        while (true) {
            List<Candidate> all = new ArrayList<>();
            double least = OUT;
            for (Landmark landmark : map.landmarks()) {
                for (int steps = 0; steps < map.patterns().magnets(); steps++) {
                    Stand stand = new Stand(landmark, steps, map.patterns());
                    double cost = cost(stand, map, least + OUT);
                    if (cost < least + OUT) {
                        all.add(new Candidate(stand, cost));
                        least = Math.min(least, cost);
                    }
                }
            }
            double best = least;
            if (best < OUT || visits.size() == 1) {
                return all.stream()
                        .filter(each -> each.cost < best + OUT)
                        .sorted(Comparator.comparingDouble(Candidate::cost))
                        .toList();
            }
            visits.remove(0);
        }
    }

    /** Walks the visits back from a stand, and stops counting at the limit. */
    double cost(Stand newest, FloorMap map, double limit) {
        Map<Long, Double> byPlace = new HashMap<>();
        double cost = 0;
        Pose2 pose = newest.pose();
        for (int i = visits.size() - 1; i >= 0 && cost < limit; i--) {
            // Each landmark takes out the drift of the step before it.
            Stand stand = Stand.near(pose, map);
            double chiSquare = stand == null ? MISREAD : Math.min(MISREAD, visits.get(i).chiSquares[stand.mask()]);
            long place = stand == null ? -1L - i : stand.landmark().id();
            cost += Math.max(0, chiSquare - byPlace.getOrDefault(place, 0.0));
            byPlace.merge(place, chiSquare, Math::max);
            pose = i == 0
                    ? pose
                    : (stand == null ? pose : stand.pose())
                            .then(visits.get(i).odom.to(visits.get(i - 1).odom));
        }
        return cost;
    }

    @Override
    public void transfer(StateIo io) {
        io.list(visits, Codec.of(Visit::new));
    }
}
