package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lays the path of a speed and a turn rate on a track of fixes, stretch by stretch. The gain is that of the turn rate. */
final class PathFit implements Alignment.Comparer {
    /** Short enough for odometry to keep its shape. */
    private static final double STRETCH_S = 40;

    private static final int MIN_FIXES = 20;
    private static final int MAX_FIXES = 2000;
    /** Odometry is no better than this, however good the fixes are. */
    private static final double FLOOR_M2 = 0.05 * 0.05;

    record Fix(double timeS, double xM, double yM) {}

    /** The scale is that of the fixes over the odometry. */
    private record Stretch(int fixes, double squaresM2, double productsM2, double scale, double spreadM) {}

    private record Route(Sampled xM, Sampled yM) {}

    private final Sampled speed;
    private final Sampled turn;
    private final List<Fix> fixes = new ArrayList<>();
    private final Map<Double, Route> routes = new HashMap<>();

    PathFit(Sampled speed, Sampled turn, List<Fix> track) {
        this.speed = speed;
        this.turn = turn;
        for (Fix fix : track) {
            if (fixes.isEmpty()
                    || (fix.timeS - fixes.get(fixes.size() - 1).timeS >= 0.45 && fixes.size() < MAX_FIXES)) {
                fixes.add(fix);
            }
        }
    }

    @Override
    public Alignment at(double lagS, double gain) {
        List<Stretch> stretches = stretches(lagS, gain);
        int count = stretches.stream().mapToInt(Stretch::fixes).sum();
        double share = fixes.size() < MIN_FIXES
                ? 1
                : Math.min(
                        1,
                        speed.values().length
                                * speed.stepS()
                                / (fixes.get(fixes.size() - 1).timeS - fixes.get(0).timeS));
        if (count < Math.max(MIN_FIXES, share * fixes.size() / 2)) {
            return new Alignment(lagS, gain, Double.NaN, 0);
        }
        // A geometric mean, so that a stretch of wild fixes does not decide.
        double cost = Math.exp(stretches.stream()
                        .mapToDouble(each -> each.fixes * Math.log(FLOOR_M2 + each.squaresM2 / each.fixes))
                        .sum()
                / count);
        return new Alignment(
                lagS,
                gain,
                cost,
                2
                        * stretches.stream()
                                .mapToDouble(each -> Alignment.independent(each.fixes, each.squaresM2, each.productsM2))
                                .sum());
    }

    /** The true distance over the odometry's, from the stretches that are far longer than their misfit. NaN if there is none. */
    double scale(double lagS, double gain) {
        return Series.quantile(
                stretches(lagS, gain).stream()
                        .filter(each -> each.spreadM > 0.3 + 3 * Math.sqrt(each.squaresM2 / each.fixes))
                        .mapToDouble(Stretch::scale),
                0.5);
    }

    private List<Stretch> stretches(double lagS, double gain) {
        Route route = routes.computeIfAbsent(gain, this::integrate);
        List<Stretch> stretches = new ArrayList<>();
        List<double[]> pairs = new ArrayList<>();
        double startS = Double.NaN;
        for (Fix fix : fixes) {
            double xM = route.xM.at(fix.timeS - lagS);
            if (Double.isNaN(xM)) {
                continue;
            }
            if (!(fix.timeS - startS < STRETCH_S)) {
                fit(pairs, stretches);
                pairs.clear();
                startS = fix.timeS;
            }
            pairs.add(new double[] {xM, route.yM.at(fix.timeS - lagS), fix.xM, fix.yM});
        }
        fit(pairs, stretches);
        return stretches;
    }

    /** fix = (a + ib) odometry, about their means. A pair is the odometry's x and y, and then the fix's. */
    private static void fit(List<double[]> pairs, List<Stretch> out) {
        if (pairs.size() < MIN_FIXES / 2) {
            return;
        }
        for (int k = 0; k < 4; k++) {
            double sum = 0;
            for (double[] p : pairs) {
                sum += p[k];
            }
            for (double[] p : pairs) {
                p[k] -= sum / pairs.size();
            }
        }
        double a = 0;
        double b = 0;
        double own = 1e-12;
        for (double[] p : pairs) {
            a += p[0] * p[2] + p[1] * p[3];
            b += p[0] * p[3] - p[1] * p[2];
            own += p[0] * p[0] + p[1] * p[1];
        }
        double squares = 0;
        double products = 0;
        double lastX = 0;
        double lastY = 0;
        for (double[] p : pairs) {
            double x = p[2] - (a * p[0] - b * p[1]) / own;
            double y = p[3] - (b * p[0] + a * p[1]) / own;
            squares += x * x + y * y;
            products += x * lastX + y * lastY;
            lastX = x;
            lastY = y;
        }
        double scale = Math.hypot(a, b) / own;
        out.add(new Stretch(pairs.size(), squares, products, scale, scale * Math.sqrt(own / pairs.size())));
    }

    private Route integrate(double gain) {
        double[] xM = new double[speed.values().length + 1];
        double[] yM = new double[xM.length];
        double yawRad = 0;
        for (int i = 1; i < xM.length; i++) {
            double stepM = speed.values()[i - 1] * speed.stepS();
            double turnRad = gain * turn.at(speed.timeS(i - 1)) * speed.stepS();
            turnRad = Double.isFinite(turnRad) ? turnRad : 0;
            stepM = Double.isFinite(stepM) ? stepM : 0;
            xM[i] = xM[i - 1] + stepM * Math.cos(yawRad + turnRad / 2);
            yM[i] = yM[i - 1] + stepM * Math.sin(yawRad + turnRad / 2);
            yawRad += turnRad;
        }
        double fromS = speed.fromS() - speed.stepS() / 2;
        return new Route(new Sampled(fromS, speed.stepS(), xM), new Sampled(fromS, speed.stepS(), yM));
    }
}
