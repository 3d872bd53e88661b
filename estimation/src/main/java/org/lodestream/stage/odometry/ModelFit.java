package org.lodestream.stage.odometry;

import org.lodestream.aid.gnss.GnssPlugin;
import org.lodestream.geometry.Vector3;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.site.SiteFrame;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/** Checks that a robot sends what its profile's motion model needs, and leaves one that does not to its fixes. */
final class ModelFit {
    /** Less than this is an accelerometer that reads in g, or has had gravity taken out. */
    private static final double MIN_GRAVITY_MPS2 = 3;

    private static final double MAX_DRIVELESS_S = 10;

    private static final double FIXES_ALONE_AFTER_S = 5;

    private static final double LEFT_AFTER_M = 20;

    private ModelFit() {}

    static void checkImu(DeadReckoningState state, ImuRates rates, Increment step, Robot robot) {
        if (rates.lacksOneSensor(state.timeUs)
                && !step.findings().isOut(HealthSource.GYRO)
                && !step.findings().isOut(HealthSource.ACCELEROMETER)) {
            state.mismatch(robot, "the inertial model needs both a three-axis gyro and an accelerometer");
        } else if (step.imu != null
                && step.imu.first
                && Vector3.of(step.imu.forceMps2).norm() < MIN_GRAVITY_MPS2) {
            state.mismatch(
                    robot, "the accelerometer does not show gravity; it must read in m/s2, with +9.8 upward at rest");
        }
    }

    /** A wheeled profile whose robot has never sent a drive reading is followed by its satellite fixes until it does. */
    static void checkDrive(DeadReckoningState state, Tick tick, Increment step, Robot robot) {
        boolean hasFixes = robot.profile().aids().contains(GnssPlugin.NAME)
                && state.drivelessS >= 0
                && state.screening.hasRead(HealthSource.behind(Sensor.GNSS));
        state.drivelessS = step.hasDrive || state.drivelessS < 0
                ? -1
                : state.drivelessS + (step.hasGyro || hasFixes ? step.dtS : 0);
        // A robot with a start pose may wait for its motors for any time, and would lose its heading to the fixes.
        if (hasFixes
                && state.drivelessS > FIXES_ALONE_AFTER_S
                && (hasLeft(state, tick) || !state.screening.hasRead(HealthSource.behind(Sensor.FIX)))) {
            state.leftWithoutDrive = true;
            state.mismatch(
                    robot,
                    "no usable drive reading has come, so the satellite fixes alone give the track; a robot with no wheels needs model: constant_velocity, or inertial with an IMU");
            leaveToFixes(tick, step);
        } else if (state.drivelessS > MAX_DRIVELESS_S) {
            state.mismatch(robot, "there is a gyro but no usable drive reading; an IMU alone needs model: inertial");
        }
    }

    private static boolean hasLeft(DeadReckoningState state, Tick tick) {
        Sample fix = tick.sample(Sensor.GNSS);
        state.parkedAt = state.parkedAt == null ? fix : state.parkedAt;
        Sample first = state.parkedAt;
        return state.leftWithoutDrive
                || (fix != null
                        && first != null
                        && new SiteFrame(first.value("lat_deg"), first.value("lon_deg"), 0)
                                        .toSiteM(fix.value("lat_deg"), fix.value("lon_deg"), 0)
                                        .norm()
                                > LEFT_AFTER_M);
    }

    static void leaveToFixes(Tick tick, Increment step) {
        step.unsensed = true;
        for (Sample sample : tick.samples()) {
            step.measured |= HealthSource.observationOf(sample.sensor()).tracksAlone();
        }
    }
}
