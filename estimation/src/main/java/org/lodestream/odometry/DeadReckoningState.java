package org.lodestream.odometry;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.reflect.AvroDefault;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Event;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.screening.Feeds;
import org.lodestream.stage.Robot;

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

    /** Only for a robot that has reported motion to the side. */
    @Nullable
    Rate sidewaysMps;

    /** Only for a robot that sends cumulative odometry. */
    @Nullable
    Totals totals;

    @AvroDefault("0")
    int restarts;

    /** The speed when the drive readings stopped, at which the robot may have carried on. */
    double unseenSpeedMps;

    /** Only for the inertial model. */
    @Nullable
    ImuRates imu;

    /** How long the robot has been heard with no drive reading ever; negative after the first. */
    double drivelessS;

    boolean reportedMismatch;

    /** The first satellite fix of a robot that has sent no drive reading, until a later one lies far from it. */
    @Nullable
    Sample parkedAt;

    @AvroDefault("false")
    boolean leftWithoutDrive;

    double xM;
    double yM;
    double yawRad;

    private @Nullable Feeds feeds;
    /** Of the forward speed, the sideways speed and the turn rate. */
    private @Nullable List<Dither> dithers;

    Feeds feeds() {
        if (feeds == null) {
            feeds = new Feeds();
        }
        return feeds;
    }

    Dither dither(int index) {
        if (dithers == null) {
            dithers = new ArrayList<>(List.of(new Dither(), new Dither(), new Dither()));
        }
        return dithers.get(index);
    }

    double sidewaysMps() {
        return sidewaysMps == null ? 0 : sidewaysMps.value();
    }

    double groundMps() {
        return Math.sqrt(speedMps.value() * speedMps.value() + sidewaysMps() * sidewaysMps());
    }

    /** Reports a reading that the profile cannot use, once for each robot. */
    void mismatch(Robot robot, String problem) {
        if (!reportedMismatch) {
            reportedMismatch = true;
            robot.event(
                    timeUs,
                    Event.Type.PROFILE_MISMATCH,
                    problem + " (profile " + Text.quote(robot.profile().name()) + ")");
        }
    }
}
