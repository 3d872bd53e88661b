package org.lodestream.inspect;

import java.util.List;
import java.util.stream.DoubleStream;

/**
 * How one sensor's readings must be shifted in time and scaled to agree with another's.
 *
 * @param lagS how much later its stamps are
 * @param cost the mean squared difference that is left
 * @param independent how many independent values that mean is worth
 */
record Alignment(double lagS, double gain, double cost, double independent) {
    private static final double MAX_LAG_S = 60;
    private static final double COARSE_S = 0.4;
    private static final double FINE_S = 0.02;
    private static final double NEAR_S = 2;
    /** A smaller lag is within the sensors' own timing. */
    private static final double MIN_LAG_S = 0.15;
    /** A chi-square that chance does not reach. */
    private static final double CLEAR = 25;

    interface Comparer {
        /** The cost is NaN where the two hardly overlap. */
        Alignment at(double lagS, double gain);
    }

    /**
     * The simplest explanation that no other clearly beats: nothing wrong, then a wrong gain, then a wrong clock, then both. A regular
     * path fits a flipped gyro as well as it fits a clock that is half a period off, so the two must be judged together.
     *
     * @param likelyLagS is searched around too, such as the difference between the logs' starts
     * @param gains starting with 1
     */
    static Alignment search(Comparer comparer, double likelyLagS, double... gains) {
        Alignment sound = comparer.at(0, 1);
        Alignment regained =
                DoubleStream.of(gains).mapToObj(gain -> comparer.at(0, gain)).reduce(sound, Alignment::orBetter);
        Alignment shifted = bestLag(comparer, likelyLagS, 1);
        // Where a wrong gain and a wrong clock explain as much, logs that start that far apart speak for the clock.
        boolean clock = shifted.explains(sound)
                && (!regained.explains(sound)
                        || shifted.clearlyBeats(regained)
                        || (Math.abs(shifted.lagS - likelyLagS) < NEAR_S && !regained.clearlyBeats(shifted)));
        Alignment chosen = clock ? shifted : regained.explains(sound) ? regained : sound;
        for (int i = 1; i < gains.length; i++) {
            Alignment both = bestLag(comparer, likelyLagS, gains[i]);
            chosen = both.explains(chosen) ? both : chosen;
        }
        return chosen;
    }

    private static Alignment bestLag(Comparer comparer, double likelyLagS, double gain) {
        Alignment best = comparer.at(0, gain);
        for (double centreS : Math.abs(likelyLagS) > MAX_LAG_S / 2 ? List.of(0.0, likelyLagS) : List.of(0.0)) {
            // Outwards, so that of two lags that fit alike the nearer is kept.
            for (int step = 0; step * COARSE_S <= 2 * MAX_LAG_S; step++) {
                Alignment other =
                        comparer.at(centreS + COARSE_S * Math.floorDiv(step + 1, 2) * (step % 2 == 0 ? 1 : -1), gain);
                boolean favoured =
                        Math.abs(other.lagS - best.lagS) < NEAR_S || Math.abs(other.lagS - likelyLagS) < NEAR_S;
                best = other.clearlyBeats(best) ? other : favoured ? best.orBetter(other) : best;
            }
        }
        double coarseS = best.lagS;
        for (double offS = -COARSE_S; offS <= COARSE_S; offS += FINE_S) {
            best = best.orBetter(comparer.at(coarseS + offS, gain));
        }
        return Math.abs(best.lagS) < MIN_LAG_S ? comparer.at(0, gain) : best;
    }

    boolean clearlyBeats(Alignment other) {
        return Double.isNaN(other.cost)
                ? !Double.isNaN(cost)
                : cost < 0.95 * other.cost && (other.cost / cost - 1) * independent > CLEAR;
    }

    /** Among the many far lags one fits a little better by chance, so a leap must halve the cost. */
    private boolean explains(Alignment simpler) {
        return clearlyBeats(simpler) && !(Math.abs(lagS - simpler.lagS) > NEAR_S && cost > simpler.cost / 2);
    }

    Alignment orBetter(Alignment other) {
        return other.cost < cost ? other : this;
    }

    /** Of residuals whose neighbours are alike, given the sum of their squares and that of the products of neighbours. */
    static double independent(int count, double squares, double products) {
        double alike = squares > 0 ? Math.max(0, Math.min(0.98, products / squares)) : 0;
        return count * (1 - alike) / (1 + alike);
    }
}
