package org.lodestream.stage;

import org.apache.avro.reflect.AvroDefault;

/** Where a stretch of the robot's path fits the magnetic map: the pose at its end, and the bias that it implies. */
public final class Match {
    /** The place has won a search of the whole map, or has been followed for a whole window. Otherwise it rests on a pose fix. */
    @AvroDefault("true")
    public boolean proven;

    @AvroDefault("\"\"")
    public String level = "";

    public double xM;
    public double yM;
    public double yawRad;

    /** Of x, y and yaw, by rows. */
    public double[] covariance = new double[9];

    public double[] biasUt = new double[3];
    public double[] biasVarianceUt2 = new double[3];
}
