package org.lodestream.stage.window;

import static org.lodestream.stage.window.Hypothesis.BIAS;
import static org.lodestream.stage.window.Hypothesis.DRIFT;
import static org.lodestream.stage.window.Hypothesis.SCALE;
import static org.lodestream.stage.window.Hypothesis.SIZE;
import static org.lodestream.stage.window.Hypothesis.TURN_SCALE;
import static org.lodestream.stage.window.Hypothesis.X;
import static org.lodestream.stage.window.Hypothesis.Y;
import static org.lodestream.stage.window.Hypothesis.YAW;

import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.FieldReading;

/** Walks a hypothesis back from the newest point, keeping the pose and its Jacobian by each of the hypothesis's values. */
final class PathWalk {
    private final Hypothesis hypothesis;
    private final Vector3 armM;
    private final double[] xJacobian = new double[SIZE];
    private final double[] yJacobian = new double[SIZE];
    private final double[] yawJacobian = new double[SIZE];
    private double xM;
    private double yM;
    private double yawRad;
    private double cos;
    private double sin;
    private double armEastM;
    private double armNorthM;

    PathWalk(Hypothesis hypothesis, Vector3 armM) {
        this.hypothesis = hypothesis;
        this.armM = armM;
        xM = hypothesis.values[X];
        yM = hypothesis.values[Y];
        yawRad = hypothesis.values[YAW];
        turn();
        xJacobian[X] = 1;
        yJacobian[Y] = 1;
        yawJacobian[YAW] = 1;
    }

    double sensorXM() {
        return xM + armEastM;
    }

    double sensorYM() {
        return yM + armNorthM;
    }

    double yawRad() {
        return yawRad;
    }

    /** Undoes {@link Hypothesis#after}. */
    void stepBack(Waypoint step) {
        double bendRad = hypothesis.bendRad(step);
        double scale = 1 + hypothesis.values[SCALE];
        yawRad -= step.turnRad + bendRad;
        yawJacobian[TURN_SCALE] -= step.turnRad;
        yawJacobian[DRIFT] += step.exposure;
        Vector3 moveM = new Vector3(step.forwardM, step.leftM, 0).yawed(yawRad + bendRad / 2);
        xM -= scale * moveM.x();
        yM -= scale * moveM.y();
        for (int k = YAW; k < BIAS; k++) {
            double directionDerivative =
                    yawJacobian[k] + (k == TURN_SCALE ? step.turnRad / 2 : k == DRIFT ? -step.exposure / 2 : 0);
            xJacobian[k] += k == SCALE ? -moveM.x() : scale * moveM.y() * directionDerivative;
            yJacobian[k] += k == SCALE ? -moveM.y() : -scale * moveM.x() * directionDerivative;
        }
        turn();
    }

    /** r = R(yaw)(reading - bias) - B(sensor), in the site frame. Writes the Jacobian of its three axes. */
    Vector3 residualUt(Waypoint point, FieldReading field, double[][] jacobian) {
        Vector3 bodyUt = point.bodyUt().minus(hypothesis.biasUt());
        Vector3 siteUt =
                new Vector3(cos * bodyUt.x() - sin * bodyUt.y(), sin * bodyUt.x() + cos * bodyUt.y(), bodyUt.z());
        for (int axis = 0; axis < 3; axis++) {
            double byYaw = axis == 0 ? -siteUt.y() : axis == 1 ? siteUt.x() : 0;
            for (int k = 0; k < BIAS; k++) {
                jacobian[axis][k] = byYaw * yawJacobian[k]
                        - field.eastUtPerM(axis) * (xJacobian[k] - armNorthM * yawJacobian[k])
                        - field.northUtPerM(axis) * (yJacobian[k] + armEastM * yawJacobian[k]);
            }
        }
        jacobian[0][BIAS] = -cos;
        jacobian[0][BIAS + 1] = sin;
        jacobian[1][BIAS] = -jacobian[0][BIAS + 1];
        jacobian[1][BIAS + 1] = jacobian[0][BIAS];
        jacobian[2][BIAS + 2] = -1;
        return siteUt.minus(new Vector3(field.valueUt(0), field.valueUt(1), field.valueUt(2)));
    }

    private void turn() {
        cos = Math.cos(yawRad);
        sin = Math.sin(yawRad);
        armEastM = cos * armM.x() - sin * armM.y();
        armNorthM = sin * armM.x() + cos * armM.y();
    }
}
