package org.lodestream.simulator;

import java.util.Random;
import org.lodestream.geometry.Vector3;

/** One robot's own flaws. Slip is the share of a wheel's travel that is lost. */
public record Hardware(
        double slipLeft,
        double slipRight,
        double turnEfficiency,
        double gyroBiasRadps,
        double gyroScale,
        Vector3 hardIronUt) {
    static final double TRACK_M = 0.45;
    static final double WHEEL_DIAMETER_M = 0.16;
    static final double MAX_RPM = 200;
    static final double MAGNETOMETER_AHEAD_M = 0.2;

    private static final double MAX_HARD_IRON_UT = 20;

    static Hardware random(Random random) {
        Vector3 direction = Seeds.gaussian(random);
        return new Hardware(
                random.nextDouble(0, 0.06),
                random.nextDouble(0, 0.06),
                random.nextDouble(0.85, 1),
                Math.toRadians(random.nextDouble(-0.5, 0.5)),
                0.01 * random.nextGaussian(),
                direction.times(random.nextDouble(0.25, 1) * MAX_HARD_IRON_UT / direction.norm()));
    }
}
