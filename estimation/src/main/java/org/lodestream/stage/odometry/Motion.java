package org.lodestream.stage.odometry;

import org.lodestream.geometry.Vector3;

/** A move, or that of one second, in the body frame. Its turn is not wrapped. */
record Motion(double forwardM, double sidewaysM, double turnRad) {
    static final Motion NONE = new Motion(0, 0, 0);

    /** A turn counts as the distance that it moves a point this far from the centre. */
    private static final double LEVER_M = 0.5;

    Motion times(double factor) {
        return new Motion(factor * forwardM, factor * sidewaysM, factor * turnRad);
    }

    Motion minus(Motion other) {
        return new Motion(forwardM - other.forwardM, sidewaysM - other.sidewaysM, turnRad - other.turnRad);
    }

    /** With its translation turned anticlockwise. */
    Motion yawed(double yawRad) {
        Vector3 turnedM = new Vector3(forwardM, sidewaysM, 0).yawed(yawRad);
        return new Motion(turnedM.x(), turnedM.y(), turnRad);
    }

    double distanceM() {
        return Math.sqrt(forwardM * forwardM + sidewaysM * sidewaysM);
    }

    double sizeM() {
        return distanceM() + LEVER_M * Math.abs(turnRad);
    }
}
