package org.lodestream.stage;

import org.apache.avro.reflect.AvroAlias;

/** What the IMU read between two ticks, in the body frame and at its origin, with no bias taken out. */
public final class ImuStep {
    public double[] turnRad = new double[3];
    /** Delta-v: the integral of the specific force. The alias is the name that the first release stored. */
    @AvroAlias(alias = "kickMps")
    public double[] deltaVMps = new double[3];
    /** The latest specific force. */
    public double[] forceMps2 = new double[3];
    /** Nothing was integrated, because the readings have only now begun, or begun again. */
    public boolean first;
}
