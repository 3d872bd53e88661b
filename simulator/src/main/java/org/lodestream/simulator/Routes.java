package org.lodestream.simulator;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.lodestream.geometry.Vector3;

/** Waypoints through a warehouse, with z unused. */
final class Routes {
    private static final double[] SURVEY_LANES_M = {-0.6, 0, 0.6};
    private static final double MAX_LANE_OFFSET_M = 0.45;

    private Routes() {}

    /** Three lanes of every aisle, and then of every crossing. */
    static Iterator<Vector3> survey(Warehouse floor) {
        List<Vector3> points = new ArrayList<>();
        for (int lane = 0; lane < 3 * floor.aisles(); lane++) {
            double yM = Math.floorDiv(lane, 3) * Warehouse.AISLE_PITCH_M + SURVEY_LANES_M[lane % 3];
            points.add(new Vector3(lane % 2 == 0 ? -1 : floor.lengthM() + 1, yM, 0));
            points.add(new Vector3(lane % 2 == 0 ? floor.lengthM() + 1 : -1, yM, 0));
        }
        for (int lane = 0; lane < 3 * floor.crossings(); lane++) {
            double xM = Math.floorDiv(lane, 3) * Warehouse.CROSSING_PITCH_M + SURVEY_LANES_M[lane % 3];
            points.add(new Vector3(xM, lane % 2 == 0 ? floor.widthM() + 1 : -1, 0));
            points.add(new Vector3(xM, lane % 2 == 0 ? -1 : floor.widthM() + 1, 0));
        }
        return points.iterator();
    }

    /** An endless walk from junction to junction, never quite on the centre line, that turns back only at random. */
    static Iterator<Vector3> errands(Warehouse floor, Random random) {
        return errands(floor, new int[] {random.nextInt(floor.crossings()), random.nextInt(floor.aisles())}, random);
    }

    /** The same from a junction, given as its crossing and its aisle. */
    static Iterator<Vector3> errands(Warehouse floor, int[] start, Random random) {
        return Stream.iterate(start, at -> neighbour(floor, at, random))
                .map(at -> new Vector3(
                        at[0] * Warehouse.CROSSING_PITCH_M + random.nextDouble(-MAX_LANE_OFFSET_M, MAX_LANE_OFFSET_M),
                        at[1] * Warehouse.AISLE_PITCH_M + random.nextDouble(-MAX_LANE_OFFSET_M, MAX_LANE_OFFSET_M),
                        0))
                .iterator();
    }

    /** From the yard in the west, along an aisle, out to the east and round by the north, again and again. */
    static Iterator<Vector3> throughAndRound(Warehouse floor, Random random) {
        return Stream.generate(() -> {
                    double aisleM = random.nextInt(floor.aisles()) * Warehouse.AISLE_PITCH_M
                            + random.nextDouble(-MAX_LANE_OFFSET_M, MAX_LANE_OFFSET_M);
                    return Stream.of(
                            new Vector3(-random.nextDouble(25, 35), random.nextDouble(floor.widthM()), 0),
                            new Vector3(-6, aisleM, 0),
                            new Vector3(floor.lengthM() + 6, aisleM, 0),
                            new Vector3(floor.lengthM() + 30, floor.widthM() + 15, 0),
                            new Vector3(0, floor.widthM() + 25, 0));
                })
                .flatMap(lap -> lap)
                .iterator();
    }

    private static int[] neighbour(Warehouse floor, int[] at, Random random) {
        int[] next = at.clone();
        int axis = random.nextInt(2);
        int step = random.nextBoolean() ? 1 : -1;
        int count = axis == 0 ? floor.crossings() : floor.aisles();
        next[axis] += at[axis] + step < 0 || at[axis] + step >= count ? -step : step;
        return next;
    }
}
