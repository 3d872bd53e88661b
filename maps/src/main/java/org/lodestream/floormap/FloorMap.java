package org.lodestream.floormap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A site's landmarks, indexed by place. Immutable, so threads share it. */
public final class FloorMap {
    private final Patterns patterns;
    private final List<Landmark> landmarks;
    private final double pitchM;
    private final Map<Long, List<Landmark>> cells = new HashMap<>();

    public FloorMap(Patterns patterns, List<Landmark> landmarks) {
        this.patterns = patterns;
        this.landmarks = List.copyOf(landmarks);
        // The median over a sample, so that a stray landmark does not set it.
        double[] nearestM = IntStream.range(0, Math.min(51, landmarks.size()))
                .mapToObj(i -> landmarks.get((int) ((long) i * landmarks.size() / Math.min(51, landmarks.size()))))
                .mapToDouble(one -> landmarks.stream()
                        .filter(other -> other.id() != one.id())
                        .mapToDouble(other -> distanceM(other, one.xM(), one.yM()))
                        .min()
                        .orElse(1))
                .sorted()
                .toArray();
        pitchM = Math.max(0.01, nearestM[nearestM.length / 2]);
        landmarks.forEach(
                landmark -> cells.computeIfAbsent(cell(landmark.xM(), landmark.yM()), key -> new ArrayList<>())
                        .add(landmark));
    }

    public Patterns patterns() {
        return patterns;
    }

    public List<Landmark> landmarks() {
        return landmarks;
    }

    /** The usual distance between neighbours. */
    public double pitchM() {
        return pitchM;
    }

    public List<Landmark> within(double xM, double yM, double radiusM) {
        List<Landmark> found = new ArrayList<>();
        for (long row = index(yM - radiusM); row <= index(yM + radiusM); row++) {
            for (long column = index(xM - radiusM); column <= index(xM + radiusM); column++) {
                for (Landmark landmark : cells.getOrDefault(key(column, row), List.of())) {
                    if (distanceM(landmark, xM, yM) <= radiusM) {
                        found.add(landmark);
                    }
                }
            }
        }
        return found;
    }

    /** The nearest landmark, if one lies within a third of the pitch. */
    public @Nullable Landmark at(double xM, double yM) {
        Landmark nearest = null;
        for (Landmark landmark : within(xM, yM, pitchM / 3)) {
            nearest = nearest == null || distanceM(landmark, xM, yM) < distanceM(nearest, xM, yM) ? landmark : nearest;
        }
        return nearest;
    }

    private static double distanceM(Landmark landmark, double xM, double yM) {
        return Math.sqrt(Math.pow(landmark.xM() - xM, 2) + Math.pow(landmark.yM() - yM, 2));
    }

    private long cell(double xM, double yM) {
        return key(index(xM), index(yM));
    }

    private long index(double atM) {
        return Math.round(atM / pitchM);
    }

    private static long key(long column, long row) {
        return row * 4_000_000_007L + column;
    }
}
