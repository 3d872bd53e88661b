package org.lodestream.magnetic;

import static org.lodestream.magnetic.Hypothesis.BIAS;
import static org.lodestream.magnetic.Hypothesis.DRIFT;
import static org.lodestream.magnetic.Hypothesis.SCALE;
import static org.lodestream.magnetic.Hypothesis.SIZE;
import static org.lodestream.magnetic.Hypothesis.TURN_SCALE;
import static org.lodestream.magnetic.Hypothesis.X;
import static org.lodestream.magnetic.Hypothesis.Y;
import static org.lodestream.magnetic.Hypothesis.YAW;

import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.FieldReading;

/** Walks a hypothesis back from the newest point, keeping the pose and its slopes by each of the hypothesis's values. */
final class PathWalk {
    private final Hypothesis hypothesis;
    private final Vector3 armM;
    private final double[] xSlopes = new double[SIZE];
    private final double[] ySlopes = new double[SIZE];
    private final double[] yawSlopes = new double[SIZE];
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
        xSlopes[X] = 1;
        ySlopes[Y] = 1;
        yawSlopes[YAW] = 1;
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
        yawSlopes[TURN_SCALE] -= step.turnRad;
        yawSlopes[DRIFT] += step.exposure;
        Vector3 moveM = new Vector3(step.forwardM, step.leftM, 0).yawed(yawRad + bendRad / 2);
        xM -= scale * moveM.x();
        yM -= scale * moveM.y();
        for (int k = YAW; k < BIAS; k++) {
            double directionSlope =
                    yawSlopes[k] + (k == TURN_SCALE ? step.turnRad / 2 : k == DRIFT ? -step.exposure / 2 : 0);
            xSlopes[k] += k == SCALE ? -moveM.x() : scale * moveM.y() * directionSlope;
            ySlopes[k] += k == SCALE ? -moveM.y() : -scale * moveM.x() * directionSlope;
        }
        turn();
    }

    /** r = R(yaw)(reading - bias) - B(sensor), in the site frame. Writes the slopes of its three axes. */
    Vector3 residualUt(Waypoint point, FieldReading field, double[][] slopes) {
        Vector3 bodyUt = point.bodyUt().minus(hypothesis.biasUt());
        Vector3 siteUt =
                new Vector3(cos * bodyUt.x() - sin * bodyUt.y(), sin * bodyUt.x() + cos * bodyUt.y(), bodyUt.z());
        for (int axis = 0; axis < 3; axis++) {
            double byYaw = axis == 0 ? -siteUt.y() : axis == 1 ? siteUt.x() : 0;
            for (int k = 0; k < BIAS; k++) {
                slopes[axis][k] = byYaw * yawSlopes[k]
                        - field.eastUtPerM(axis) * (xSlopes[k] - armNorthM * yawSlopes[k])
                        - field.northUtPerM(axis) * (ySlopes[k] + armEastM * yawSlopes[k]);
            }
        }
        slopes[0][BIAS] = -cos;
        slopes[0][BIAS + 1] = sin;
        slopes[1][BIAS] = -slopes[0][BIAS + 1];
        slopes[1][BIAS + 1] = slopes[0][BIAS];
        slopes[2][BIAS + 2] = -1;
        return siteUt.minus(new Vector3(field.valueUt(0), field.valueUt(1), field.valueUt(2)));
    }

    private void turn() {
        cos = Math.cos(yawRad);
        sin = Math.sin(yawRad);
        armEastM = cos * armM.x() - sin * armM.y();
        armNorthM = sin * armM.x() + cos * armM.y();
    }
}
