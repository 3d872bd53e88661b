package org.lodestream.aid.floor;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.lodestream.geometry.Pose2;

/**
 * Fits a sweep under every way that the magnets could be poled. A robot at (x, y, θ) from a heading at which its sensors lie over the magnets has sensor i at l = -x sin a + y cos a + r sin θ across its bar, where a is the bar's direction. It reads l over an NS bar, and -l over an SN one.
 */
final class RingFit {
    /** The share of a reading, and of a move, that the linear model and the odometry may be wrong by. */
    private static final double MODEL_SHARE = 0.04;

    private static final double ODOMETRY_SHARE = 0.05;

    /** Bare floor reads as a centred robot does. A landmark shows only once a sensor has crossed this much of its bar. */
    private static final double MIN_CROSSED_M = 0.003;

    private static final double MAX_MEAN_CHI_SQUARE = 3;

    /** The offset at the sweep's end under one poling, in the frame of the aligned heading. */
    record Offset(Pose2 pose, SimpleMatrix covariance, double chiSquare) {
        /** Whether the sensors that were in use fix it to a few millimetres. */
        boolean isFixed() {
            return covariance.get(0, 0) + covariance.get(1, 1) < 0.005 * 0.005;
        }
    }

    private final Sweep sweep;
    private final int magnets;
    private final double radiusM;
    private final double noiseM;
    private final int ignored;
    private final List<Offset> offsets;
    private final int best;

    /** One sensor may be ignored; -1 ignores none. */
    RingFit(Sweep sweep, double radiusM, double noiseM, int ignored) {
        this.sweep = sweep;
        this.radiusM = radiusM;
        this.noiseM = noiseM;
        this.ignored = ignored;
        magnets = sweep.spots.get(0).acrossM.length;
        offsets = IntStream.range(0, 1 << magnets).mapToObj(this::fit).toList();
        best = IntStream.range(0, offsets.size())
                .boxed()
                .min(Comparator.comparingDouble(mask -> offsets.get(mask).chiSquare))
                .orElseThrow();
    }

    Offset offset(int mask) {
        return offsets.get(mask);
    }

    Offset best() {
        return offsets.get(best);
    }

    /** By mask, how much worse than the best it fits. */
    double[] excessChiSquares() {
        return offsets.stream()
                .mapToDouble(offset -> offset.chiSquare - best().chiSquare)
                .toArray();
    }

    boolean showsLandmark() {
        int[] sensors = IntStream.range(0, magnets).filter(this::inUse).toArray();
        double[] crossedM = IntStream.of(sensors)
                .mapToDouble(this::crossedM)
                .filter(m -> m >= MIN_CROSSED_M)
                .toArray();
        // A straight pass sweeps only two sensors of four. With one of those out of use, the other must go twice as
        // far.
        boolean swept = crossedM.length >= 2
                || (sensors.length < magnets && DoubleStream.of(crossedM).sum() >= 2 * MIN_CROSSED_M);
        return swept && best().chiSquare <= MAX_MEAN_CHI_SQUARE * Math.max(1, sweep.spots.size() * sensors.length - 3);
    }

    /** Whether the sensor should have seen a change and saw none. */
    boolean wasDeaf(int sensor) {
        DoubleSummaryStatistics readM =
                sweep.spots.stream().mapToDouble(spot -> spot.acrossM[sensor]).summaryStatistics();
        return crossedM(sensor) >= MIN_CROSSED_M && readM.getMax() - readM.getMin() < crossedM(sensor) / 5;
    }

    private double crossedM(int sensor) {
        DoubleSummaryStatistics acrossM = sweep.spots.stream()
                .mapToDouble(spot -> acrossM(best().pose.then(sweep.end().to(spot.odom)), sensor, magnets, radiusM))
                .summaryStatistics();
        return acrossM.getMax() - acrossM.getMin();
    }

    private boolean inUse(int sensor) {
        return sensor != ignored && sweep.spots.stream().noneMatch(spot -> Double.isNaN(spot.acrossM[sensor]));
    }

    static double acrossM(Pose2 offset, int sensor, int magnets, double radiusM) {
        double angleRad = 2 * Math.PI * sensor / magnets;
        return -offset.xM() * Math.sin(angleRad)
                + offset.yM() * Math.cos(angleRad)
                + radiusM * Math.sin(offset.yawRad());
    }

    /** Of {@link #acrossM} at an earlier spot, by the offset at the sweep's end. */
    static double[] jacobian(Pose2 end, Pose2 then, int sensor, int magnets, double radiusM) {
        double sin = Math.sin(2 * Math.PI * sensor / magnets);
        double cos = Math.cos(2 * Math.PI * sensor / magnets);
        return new double[] {
            -sin, cos, (then.yM() - end.yM()) * sin + (then.xM() - end.xM()) * cos + radiusM * Math.cos(then.yawRad())
        };
    }

    /** Two Gauss-Newton steps, as the model is all but linear. */
    private Offset fit(int mask) {
        Offset first = step(mask, new Pose2());
        return step(mask, first.pose);
    }

    private Offset step(int mask, Pose2 from) {
        // A faint prior keeps the solve sound when too few sensors are left to fix the offset.
        SimpleMatrix information = SimpleMatrix.diag(100, 100, 1);
        SimpleMatrix gradient = new SimpleMatrix(3, 1);
        double squares = 0;
        int[] sensors = IntStream.range(0, magnets).filter(this::inUse).toArray();
        for (Sweep.Spot spot : sweep.spots) {
            Pose2 back = sweep.end().to(spot.odom);
            Pose2 then = from.then(back);
            for (int sensor : sensors) {
                double offM = ((mask >> sensor & 1) == 1 ? 1 : -1) * spot.acrossM[sensor]
                        - acrossM(then, sensor, magnets, radiusM);
                double weight = 1
                        / (noiseM * noiseM
                                + Math.pow(MODEL_SHARE * spot.acrossM[sensor], 2)
                                + Math.pow(ODOMETRY_SHARE * Sweep.reachM(back, radiusM), 2));
                double[] jacobian = jacobian(from, then, sensor, magnets, radiusM);
                for (int i = 0; i < 9; i++) {
                    information.getDDRM().data[i] += weight * jacobian[i / 3] * jacobian[i % 3];
                }
                for (int i = 0; i < 3; i++) {
                    gradient.getDDRM().data[i] += weight * jacobian[i] * offM;
                }
                squares += weight * offM * offM;
            }
        }
        SimpleMatrix covariance = information.invert();
        SimpleMatrix change = covariance.mult(gradient);
        // The spots share most of their error, so they are worth no more than one.
        return new Offset(
                new Pose2(from.xM() + change.get(0), from.yM() + change.get(1), from.yawRad() + change.get(2)),
                covariance.scale(sweep.spots.size()),
                squares - change.dot(gradient));
    }
}
