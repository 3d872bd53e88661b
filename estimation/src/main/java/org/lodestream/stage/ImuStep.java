package org.lodestream.stage;

import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** What the IMU read between two ticks, in the body frame and at its origin, with no bias taken out. */
public final class ImuStep implements Stored {
    public double[] turnRad = new double[3];
    /** Delta-v: the integral of the specific force.  */
    public double[] deltaVMps = new double[3];
    /** The latest specific force. */
    public double[] forceMps2 = new double[3];
    /** Nothing was integrated, because the readings have only now begun, or begun again. */
    public boolean first;

    @Override
    public void transfer(StateIo io) {
        turnRad = io.field(turnRad);
        deltaVMps = io.field(deltaVMps);
        forceMps2 = io.field(forceMps2);
        first = io.field(first);
    }
}
