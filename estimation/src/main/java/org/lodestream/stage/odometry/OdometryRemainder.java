package org.lodestream.stage.odometry;

import org.lodestream.geometry.Pose2;
import org.lodestream.stage.Increment;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * What has been passed on since the last cumulative reading. Ticks in between get the last speed, and the next reading
 * settles the difference, so a lost message costs no distance.
 */
final class OdometryRemainder implements Stored {
    /** In the body frame at that reading. */
    private double xM;

    private double yM;
    private double turnRad;
    private double rolledM;
    private double wheelTurnRad;
    private boolean missedGyro;

    void note(Increment step, double efficiency) {
        Motion move = new Motion(step.forwardM, step.sidewaysM, 0).yawed(turnRad + step.turnRad / 2);
        xM += move.forwardM();
        yM += move.sidewaysM();
        turnRad += step.turnRad;
        rolledM += step.forwardM;
        wheelTurnRad += step.hasWheelTurn ? step.wheelTurnRad : step.turnRad / efficiency;
        missedGyro |= !step.hasGyro;
    }

    /** Gives the step the turn that is still owed. The gyro steers only if it has seen the whole interval. */
    void settleTurn(Increment step, Motion total, double efficiency) {
        step.hasWheelTurn = true;
        step.hasGyro &= !missedGyro;
        step.wheelTurnRad = total.turnRad() - (step.hasGyro ? wheelTurnRad : turnRad / efficiency);
    }

    /** The same for the translation of an odometry pose, once the step has its turn. */
    void settlePose(Increment step, Motion total) {
        Motion owed = total.yawed((turnRad + step.turnRad) / 2)
                .minus(new Motion(xM, yM, 0))
                .yawed(-turnRad - step.turnRad / 2);
        step.forwardM = owed.forwardM();
        step.sidewaysM = owed.sidewaysM();
    }

    /** The same for the wheels' travel. They roll along an arc, and a step is its chord. */
    void settleTravel(Increment step, Motion total) {
        double halfRad = step.turnRad / 2;
        step.forwardM = (total.forwardM() - rolledM) * (halfRad == 0 ? 1 : Math.sin(halfRad) / halfRad);
    }

    void clear() {
        xM = 0;
        yM = 0;
        turnRad = 0;
        rolledM = 0;
        wheelTurnRad = 0;
        missedGyro = false;
    }

    @Override
    public void transfer(StateIo io) {
        xM = io.field(xM);
        yM = io.field(yM);
        turnRad = io.field(turnRad);
        rolledM = io.field(rolledM);
        wheelTurnRad = io.field(wheelTurnRad);
        missedGyro = io.field(missedGyro);
    }

    /** As the robot's own odometry would count it. */
    Pose2 asReported() {
        return new Pose2(xM, yM, turnRad);
    }
}
