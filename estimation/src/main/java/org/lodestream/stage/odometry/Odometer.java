package org.lodestream.stage.odometry;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.lodestream.records.Angles;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.site.Profile;

/**
 * Turns two cumulative readings into the motion between them, in the body frame halfway through the turn. For wheels,
 * the forward part is the length of the arc.
 *
 * @param expected the motion at the last speed, which settles whole turns and a counter's wrap
 * @param slackM how far a sound motion may be from that
 */
record Odometer(Profile.Drive drive, Motion expected, double slackM) {

    /** Another explanation must fit this many times better than the plain difference does. */
    static final double CLEARLY = 3;

    /** A narrower counter is believed to have wrapped only if its wheel was already turning that way. */
    private static final double USUAL_MODULUS = 1 << 15;

    private static final double MIN_MODULUS = 1 << 8;

    /** With no first reading, it is the motion since the totals were zero. */
    Motion between(@Nullable Sample from, Sample to) {
        if (to.sensor() == Sensor.ODOMETRY) {
            double fromYawRad = from == null ? 0 : from.value("odom_yaw_rad");
            double turnRad = expected.turnRad() + Angles.wrap(change(from, to, "odom_yaw_rad") - expected.turnRad());
            return new Motion(change(from, to, "odom_x_m"), change(from, to, "odom_y_m"), turnRad)
                    .yawed(-fromYawRad - turnRad / 2);
        }
        Double trackM = drive.trackM();
        double spreadM = trackM == null ? 0 : expected.turnRad() * trackM / 2;
        boolean ticks = to.sensor() == Sensor.TICKS;
        double leftM = ticks
                ? rolledM(from, to, "wheel_left_ticks", expected.forwardM() - spreadM)
                : change(from, to, "wheel_left_m");
        double rightM = ticks
                ? rolledM(from, to, "wheel_right_ticks", expected.forwardM() + spreadM)
                : change(from, to, "wheel_right_m");
        return new Motion((leftM + rightM) / 2, 0, trackM == null ? 0 : (rightM - leftM) / trackM);
    }

    /** How far a motion is from the expected one. */
    double missM(Motion motion) {
        return motion.minus(expected).sizeM();
    }

    private static double change(@Nullable Sample from, Sample to, String column) {
        return to.value(column) - (from == null ? 0 : from.value(column));
    }

    /** A counter of any width may wrap, signed or not. The width is the power of two that is nearest to the jump. */
    private double rolledM(@Nullable Sample from, Sample to, String column, double expectedM) {
        double ticksPerM = requireNonNull(drive.ticksPerM());
        double ticks = change(from, to, column);
        double plainM = ticks / ticksPerM;
        if (from == null || Math.abs(plainM - expectedM) <= slackM) {
            return plainM;
        }
        double modulus = Math.scalb(1.0, Math.getExponent(Math.abs(ticks) * 4 / 3));
        double low = Math.min(from.value(column), to.value(column));
        double high = Math.max(from.value(column), to.value(column));
        double wrappedM = (ticks - Math.copySign(modulus, ticks)) / ticksPerM;
        boolean inRange = low >= 0 ? high < modulus : low >= -modulus / 2 && high < modulus / 2;
        boolean credible = modulus >= USUAL_MODULUS || (modulus >= MIN_MODULUS && wrappedM * expectedM > 0);
        return inRange && credible && Math.abs(plainM - expectedM) > slackM + CLEARLY * Math.abs(wrappedM - expectedM)
                ? wrappedM
                : plainM;
    }
}
