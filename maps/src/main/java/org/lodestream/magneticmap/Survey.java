package org.lodestream.magneticmap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Angles;

/** Survey samples, averaged over short steps so that standing still adds no weight, and indexed by place. */
final class Survey {
    /** A mean of samples. {@code cos} and {@code sin} of the heading say how a bias turns into the site frame. */
    record Point(int robot, double travelM, double xM, double yM, double cos, double sin, Vector3 siteUt) {}

    private static final double STEP_M = 0.04;
    private static final double STEP_RAD = 0.3;
    private static final double BUCKET_M = 1;

    private final List<String> robotIds;
    private final List<Point> points;
    private final Map<Long, List<Point>> buckets = new HashMap<>();

    private Survey(List<String> robotIds, List<Point> points) {
        this.robotIds = robotIds;
        this.points = points;
        for (Point point : points) {
            buckets.computeIfAbsent(cell(point.xM, point.yM, BUCKET_M), key -> new ArrayList<>())
                    .add(point);
        }
    }

    /** The samples of each robot come in the order driven. */
    static Survey of(List<SurveySample> samples) {
        Map<String, List<SurveySample>> byRobot = samples.stream()
                .collect(Collectors.groupingBy(SurveySample::robotId, LinkedHashMap::new, Collectors.toList()));
        List<Point> points = new ArrayList<>();
        double travelM = 0;
        int robot = 0;
        for (List<SurveySample> drive : byRobot.values()) {
            List<Point> step = new ArrayList<>();
            SurveySample first = drive.get(0);
            for (SurveySample sample : drive) {
                double movedM = Math.hypot(sample.xM() - first.xM(), sample.yM() - first.yM());
                if (movedM >= STEP_M || Math.abs(Angles.wrap(sample.yawRad() - first.yawRad())) >= STEP_RAD) {
                    points.add(mean(step));
                    step.clear();
                    first = sample;
                    // A longer step is the gap between two drives.
                    travelM += Math.min(movedM, 1);
                }
                step.add(new Point(
                        robot,
                        travelM,
                        sample.xM(),
                        sample.yM(),
                        Math.cos(sample.yawRad()),
                        Math.sin(sample.yawRad()),
                        sample.bodyUt().yawed(sample.yawRad())));
            }
            points.add(mean(step));
            robot++;
        }
        return new Survey(List.copyOf(byRobot.keySet()), points);
    }

    List<String> robotIds() {
        return robotIds;
    }

    List<Point> points() {
        return points;
    }

    double travelM() {
        return points.isEmpty() ? 0 : points.get(points.size() - 1).travelM;
    }

    Survey without(List<Vector3> biasesUt) {
        return new Survey(
                robotIds,
                points.stream()
                        .map(p -> {
                            Vector3 b = biasesUt.get(p.robot);
                            Vector3 turnedUt =
                                    new Vector3(p.cos * b.x() - p.sin * b.y(), p.sin * b.x() + p.cos * b.y(), b.z());
                            return new Point(p.robot, p.travelM, p.xM, p.yM, p.cos, p.sin, p.siteUt.minus(turnedUt));
                        })
                        .toList());
    }

    /** The points in a square about the given centre. */
    List<Point> near(double xM, double yM, double halfWidthM) {
        List<Point> found = new ArrayList<>();
        for (double y = Math.floor(yM - halfWidthM); y <= yM + halfWidthM; y += BUCKET_M) {
            for (double x = Math.floor(xM - halfWidthM); x <= xM + halfWidthM; x += BUCKET_M) {
                for (Point point : buckets.getOrDefault(cell(x, y, BUCKET_M), List.of())) {
                    if (Math.abs(point.xM - xM) <= halfWidthM && Math.abs(point.yM - yM) <= halfWidthM) {
                        found.add(point);
                    }
                }
            }
        }
        return found;
    }

    /** Groups points by square cell, in a fixed order. */
    static List<List<Point>> byCell(List<Point> points, double cellM) {
        return List.copyOf(points.stream()
                .collect(Collectors.groupingBy(p -> cell(p.xM, p.yM, cellM), TreeMap::new, Collectors.toList()))
                .values());
    }

    static Point mean(List<Point> points) {
        double xM = 0;
        double yM = 0;
        double cos = 0;
        double sin = 0;
        Vector3 siteUt = Vector3.ZERO;
        for (Point point : points) {
            xM += point.xM;
            yM += point.yM;
            cos += point.cos;
            sin += point.sin;
            siteUt = siteUt.plus(point.siteUt);
        }
        int n = points.size();
        return new Point(
                points.get(0).robot, points.get(0).travelM, xM / n, yM / n, cos / n, sin / n, siteUt.times(1.0 / n));
    }

    private static long cell(double xM, double yM, double cellM) {
        return (long) Math.floor(yM / cellM) * 4_000_000_007L + (long) Math.floor(xM / cellM);
    }
}
