package org.lodestream.simulator;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Text;

/**
 * Two floors of one warehouse that share most of their steel, and so look alike to a magnetometer. Each robot drives to the lift,
 * rides it with no word to anyone, and runs errands on the other floor.
 */
public final class Building implements Scenario {
    private static final List<String> LEVELS = List.of("ground", "upper");
    private static final double OWN_STEEL_SHARE = 0.3;
    private static final Vector3 LIFT_M = Vector3.ZERO;
    private static final double STOP_S = 16;
    /** The ride lies in the middle of the stop. */
    private static final double RIDE_S = 8;
    /** What the shaft and the counterweight add at most, halfway. */
    private static final Vector3 SHAFT_UT = new Vector3(6, -4, 9);

    private final long seed;
    private final List<Warehouse> floors;

    public Building(long seed) {
        this.seed = seed;
        floors = List.of(new Warehouse(seed, 4, 3), new Warehouse(seed, 4, 3, OWN_STEEL_SHARE));
    }

    @Override
    public String siteFile() {
        return Simulation.SITE_FILE.replace("  map: warehouse.map\n", "")
                + LEVELS.stream()
                        .map(level -> "  " + level + ": {magnetic: " + level + ".map}\n")
                        .collect(Collectors.joining("", "levels:\n", ""));
    }

    @Override
    public Map<String, Scenario> levels() {
        Map<String, Scenario> levels = new LinkedHashMap<>();
        for (int i = 0; i < LEVELS.size(); i++) {
            levels.put(LEVELS.get(i), new Simulation(seed + i, floors.get(i)));
        }
        return levels;
    }

    @Override
    public boolean needsStartPose() {
        return false;
    }

    @Override
    public List<Drive> fleet(int robots, double seconds) {
        return IntStream.rangeClosed(1, robots)
                .mapToObj(number -> robot(number, seconds))
                .toList();
    }

    private Drive robot(int number, double seconds) {
        Random random = Seeds.random(seed, number);
        int from = (number - 1) % 2;
        double aisleM = Warehouse.AISLE_PITCH_M * random.nextInt(1, 4);
        Iterator<Vector3> errands = Routes.errands(floors.get(0), new int[] {1, 0}, random);
        Iterator<Vector3> route = Stream.concat(
                        Stream.of(
                                new Vector3(2 * Warehouse.CROSSING_PITCH_M, aisleM, 0),
                                new Vector3(0, aisleM, 0),
                                LIFT_M),
                        Stream.generate(errands::next))
                .iterator();
        Chassis chassis = new Chassis(route, random.nextDouble(0.6, 1.1), 0, random);
        double[] riddenShare = {0};
        DriveRecorder recorder = new DriveRecorder(
                Text.format("amr-%02d", number),
                chassis,
                Script.of(seconds),
                (xM, yM) -> fieldUt(from, riddenShare[0], xM, yM),
                null,
                random);
        double arrivedS = Double.POSITIVE_INFINITY;
        while (!recorder.finished()) {
            double elapsedS = recorder.steps() * DriveRecorder.PERIOD_S;
            riddenShare[0] = Math.max(0, Math.min(1, (elapsedS - arrivedS - (STOP_S - RIDE_S) / 2) / RIDE_S));
            recorder.drive.levels().add(LEVELS.get(riddenShare[0] < 0.5 ? from : 1 - from));
            boolean bound = chassis.steersFor(LIFT_M);
            recorder.step();
            if (bound && !chassis.steersFor(LIFT_M)) {
                arrivedS = elapsedS;
                chassis.pause(STOP_S);
            }
        }
        return recorder.drive;
    }

    private Vector3 fieldUt(int from, double riddenShare, double xM, double yM) {
        return floors.get(from)
                .fieldUt(xM, yM)
                .times(1 - riddenShare)
                .plus(floors.get(1 - from).fieldUt(xM, yM).times(riddenShare))
                .plus(SHAFT_UT.times(Math.sin(Math.PI * riddenShare)));
    }
}
