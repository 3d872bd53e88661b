package org.lodestream.odometry;

import org.jspecify.annotations.Nullable;
import org.lodestream.records.Sensor;

/** One robot's last rates and its open-loop pose. */
public final class DeadReckoningState {
    int segment = -1;
    long timeUs;

    /** The best kind of drive reading that the robot is sending. */
    @Nullable
    Sensor driveSensor;

    Rate speedMps = new Rate();
    Rate wheelTurnRadps = new Rate();
    Rate gyroRadps = new Rate();

    /** The speed when the drive readings stopped, at which the robot may have carried on. */
    double unseenSpeedMps;

    /** Only for the inertial model. */
    @Nullable
    ImuRates imu;

    /** How long a gyro has been read with no drive reading ever; negative after the first. */
    double drivelessS;

    boolean reportedMismatch;

    double xM;
    double yM;
    double yawRad;
}
