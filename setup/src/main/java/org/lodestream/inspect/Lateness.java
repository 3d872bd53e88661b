package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lodestream.records.Sensor;

/** How far behind its robot's newest row each sensor's rows are written, in the log's own unit of time. */
final class Lateness {
    private static final int MAX_KEPT = 5000;
    private static final int MAX_ROBOTS = 100;

    private final Map<String, Map<Sensor, Double>> newest = new HashMap<>();
    private final Map<Sensor, List<Double>> behind = new EnumMap<>(Sensor.class);

    void add(String robotId, Set<Sensor> sensors, double time) {
        if (Double.isNaN(time) || (newest.size() == MAX_ROBOTS && !newest.containsKey(robotId))) {
            return;
        }
        Map<Sensor, Double> own = newest.computeIfAbsent(robotId, id -> new EnumMap<>(Sensor.class));
        // A sensor that steps back itself has a restarted clock, or follows a wild stamp.
        if (sensors.stream().anyMatch(sensor -> time < own.getOrDefault(sensor, time))) {
            own.clear();
        }
        double front =
                own.values().stream().mapToDouble(Double::doubleValue).max().orElse(time);
        for (Sensor sensor : sensors) {
            own.put(sensor, time);
            List<Double> kept = behind.computeIfAbsent(sensor, key -> new ArrayList<>());
            if (kept.size() < MAX_KEPT) {
                kept.add(Math.max(0, front - time));
            }
        }
    }

    /** NaN for a sensor that has no timed row. */
    double quantile(Sensor sensor, double share) {
        return Series.quantile(behind.getOrDefault(sensor, List.of()).stream().mapToDouble(Double::doubleValue), share);
    }
}
