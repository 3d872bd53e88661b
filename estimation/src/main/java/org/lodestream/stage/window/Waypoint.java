package org.lodestream.stage.window;

import org.lodestream.geometry.Vector3;
import org.lodestream.stage.Increment;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** A point of the window: the open-loop step that led to it from the one before, and the field read there. */
final class Waypoint implements Stored {
    /** In the body frame of the point before. */
    double forwardM;

    double leftM;
    double turnRad;

    /** What heading drift grows with: seconds in motion with a gyro, signed metres without. */
    double exposure;

    double xUt;
    double yUt;
    double zUt;

    Vector3 bodyUt() {
        return new Vector3(xUt, yUt, zUt);
    }

    double lengthM() {
        return Math.sqrt(forwardM * forwardM + leftM * leftM);
    }

    void extend(Increment step) {
        Vector3 moveM = new Vector3(step.forwardM, step.sidewaysM, 0).yawed(turnRad + step.turnRad / 2);
        forwardM += moveM.x();
        leftM += moveM.y();
        turnRad += step.turnRad;
        exposure += step.hasGyro ? step.dtS : step.forwardM;
    }

    @Override
    public void transfer(StateIo io) {
        forwardM = io.field(forwardM);
        leftM = io.field(leftM);
        turnRad = io.field(turnRad);
        exposure = io.field(exposure);
        xUt = io.field(xUt);
        yUt = io.field(yUt);
        zUt = io.field(zUt);
    }
}
