package org.lodestream.integrity;

import org.lodestream.integrity.source.HealthSource;
import org.lodestream.site.Profile;
import org.lodestream.stage.Increment;
import org.lodestream.state.Codec;

/** The motion sensors that are so wrong that the robot is better off without them. */
public record SetAside(boolean imu, boolean drive) {
    public static final SetAside NONE = new SetAside(false, false);
    public static final Codec<SetAside> CODEC =
            new Codec<>(() -> NONE, (io, sensors) -> new SetAside(io.field(sensors.imu), io.field(sensors.drive)));

    public static SetAside of(SensorHealth health) {
        boolean imu = health.isSetAside(HealthSource.GYRO) || health.isSetAside(HealthSource.ACCELEROMETER);
        boolean drive = health.isSetAside(HealthSource.DRIVE);
        return imu || drive ? new SetAside(imu, drive) : NONE;
    }

    /** Takes what they say out of the step. */
    public void screen(Increment step, Profile profile) {
        if (imu) {
            step.forgetImu(profile.drive().turnEfficiency());
        }
        if (drive) {
            step.forgetDrive();
        }
    }
}
