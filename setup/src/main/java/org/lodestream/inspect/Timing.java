package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;

/** When one sensor's readings came, over all robots, in the log's own unit of time. */
final class Timing {
    private static final int STEPS_KEPT = 5000;
    private static final int GAPS_KEPT = 100;
    private static final int MAX_ROBOTS = 20_000;

    /** A step this many times the usual one is a gap. */
    private static final double GAP_STEPS = 5;

    record Gap(double from, double length) {}

    private final Map<String, Double> latest = new HashMap<>();
    private final List<Double> steps = new ArrayList<>();
    private final PriorityQueue<Gap> longest = new PriorityQueue<>(Comparator.comparingDouble(Gap::length));
    private final DoubleSummaryStatistics times = new DoubleSummaryStatistics();
    private long readings;
    private long backwards;

    /** The time is NaN for a pose fix that has none. */
    void add(String robotId, double time) {
        readings++;
        if (Double.isNaN(time)) {
            return;
        }
        times.accept(time);
        Double before = latest.size() < MAX_ROBOTS || latest.containsKey(robotId) ? latest.put(robotId, time) : null;
        if (before == null || time <= before) {
            backwards += before != null && time < before ? 1 : 0;
            return;
        }
        if (steps.size() < STEPS_KEPT) {
            steps.add(time - before);
        }
        longest.add(new Gap(before, time - before));
        if (longest.size() > GAPS_KEPT) {
            longest.remove();
        }
    }

    long readings() {
        return readings;
    }

    long backwards() {
        return backwards;
    }

    Set<String> robots() {
        return latest.keySet();
    }

    double first() {
        return times.getCount() == 0 ? Double.NaN : times.getMin();
    }

    double last() {
        return times.getCount() == 0 ? Double.NaN : times.getMax();
    }

    double usualStep() {
        return Series.quantile(steps.stream().mapToDouble(Double::doubleValue), 0.5);
    }

    /** Of one robot. NaN with too few readings to tell. */
    double meanStep() {
        return times.getCount() < 20L * latest.size() || last() == first()
                ? Double.NaN
                : (last() - first()) * latest.size() / (double) times.getCount();
    }

    /** Longest first. */
    List<Gap> gaps() {
        double least = GAP_STEPS * usualStep();
        return longest.stream()
                .filter(gap -> gap.length > least)
                .sorted(Comparator.comparingDouble(Gap::length).reversed())
                .toList();
    }

    /** Such as "3", or "100+" when more were not kept. */
    String gapCount() {
        return gaps().size() + (gaps().size() == GAPS_KEPT ? "+" : "");
    }
}
