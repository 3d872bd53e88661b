package org.lodestream.selfsurvey;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds the spots near a place. */
final class SpotIndex {
    private final List<Spot> spots;
    private final double cellM;
    private final Map<Long, int[]> cells = new HashMap<>();

    SpotIndex(List<Spot> spots, double cellM) {
        this.spots = spots;
        this.cellM = cellM;
        Map<Long, IntStream.Builder> builders = new HashMap<>();
        for (int i = 0; i < spots.size(); i++) {
            builders.computeIfAbsent(
                            key(cell(spots.get(i).xM()), cell(spots.get(i).yM())), key -> IntStream.builder())
                    .add(i);
        }
        builders.forEach((key, builder) -> cells.put(key, builder.build().toArray()));
    }

    /** Their indices, in rising order. */
    int[] within(double xM, double yM, double radiusM) {
        int[] found = new int[64];
        int count = 0;
        for (long row = cell(yM - radiusM); row <= cell(yM + radiusM); row++) {
            for (long column = cell(xM - radiusM); column <= cell(xM + radiusM); column++) {
                int[] inCell = cells.get(key(column, row));
                for (int i = 0; inCell != null && i < inCell.length; i++) {
                    if (spots.get(inCell[i]).squareDistanceM2(xM, yM) <= radiusM * radiusM) {
                        found = count == found.length ? Arrays.copyOf(found, 2 * count) : found;
                        found[count++] = inCell[i];
                    }
                }
            }
        }
        Arrays.sort(found, 0, count);
        return Arrays.copyOf(found, count);
    }

    private long cell(double metres) {
        return (long) Math.floor(metres / cellM);
    }

    private static long key(long column, long row) {
        return row * 1_000_003L + column;
    }
}
