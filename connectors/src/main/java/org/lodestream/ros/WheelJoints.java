package org.lodestream.ros;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Angles;

/** Gives the wheels' travel from their joints. With no diameter it gives their angles in radians, as encoder counts. */
final class WheelJoints implements Use {
    private static final double MAX_STEP_S = 1;

    private final boolean fromAngles;
    private final double radiusM;
    private Message.@Nullable Wheels last;
    private long lastNs;
    private double leftRad;
    private double rightRad;

    /** Some drivers fill in only the rates. The diameter may be NaN. */
    WheelJoints(boolean fromAngles, double diameterM) {
        this.fromAngles = fromAngles;
        radiusM = diameterM / 2;
    }

    @Override
    public List<Map<String, Double>> rows(Message message, long timeNs) {
        if (!(message instanceof Message.Wheels now)) {
            return List.of();
        }
        boolean byAngles = fromAngles || Double.isNaN(now.leftRadps() + now.rightRadps());
        if (!Double.isFinite(byAngles ? now.leftRad() + now.rightRad() : now.leftRadps() + now.rightRadps())) {
            return List.of();
        }
        if (last != null) {
            double dtS = Math.max(0, Math.min(MAX_STEP_S, (timeNs - lastNs) / 1e9));
            double leftStepRad = dtS * (last.leftRadps() + now.leftRadps()) / 2;
            double rightStepRad = dtS * (last.rightRadps() + now.rightRadps()) / 2;
            leftRad += byAngles ? stepRad(last.leftRad(), now.leftRad(), leftStepRad) : leftStepRad;
            rightRad += byAngles ? stepRad(last.rightRad(), now.rightRad(), rightStepRad) : rightStepRad;
        } else if (byAngles) {
            leftRad = now.leftRad();
            rightRad = now.rightRad();
        }
        last = now;
        lastNs = timeNs;
        return List.of(
                Double.isNaN(radiusM)
                        ? Map.of("wheel_left_ticks", leftRad, "wheel_right_ticks", rightRad)
                        : Map.of("wheel_left_m", leftRad * radiusM, "wheel_right_m", rightRad * radiusM));
    }

    /** Some drivers keep the angle within one turn. The expected step, if it is a number, settles how many turns were made. */
    private static double stepRad(double fromRad, double toRad, double expectedRad) {
        double nearRad = Double.isFinite(expectedRad) ? expectedRad : 0;
        return Math.max(Math.abs(fromRad), Math.abs(toRad)) <= 2 * Math.PI
                ? nearRad + Angles.wrap(toRad - fromRad - nearRad)
                : toRad - fromRad;
    }
}
