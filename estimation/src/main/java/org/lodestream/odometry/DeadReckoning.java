package org.lodestream.odometry;

import org.lodestream.geometry.Vector3;
import org.lodestream.records.Angles;
import org.lodestream.records.Event;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Stage;
import org.lodestream.stage.Tick;

/** Gives every tick its {@link Increment}. Nothing is fed back into it, so its path is smooth and drifts. */
public final class DeadReckoning implements Stage<DeadReckoningState> {
    private static final double STILL_MPS = 0.001;
    private static final double STILL_RADPS = 0.005;

    /** What a resting gyro may read beyond its bias. */
    private static final double GYRO_JITTER_RADPS = 0.02;

    /** Between samples further apart than this, the rate is taken to have held and then changed. */
    private static final long MAX_RAMP_US = 1_200_000;

    /** A robot that was moving when its data stopped is assumed to have gone on for at most this long. */
    private static final double MAX_UNSEEN_S = 30;

    private static final double UNSEEN_TURN_RAD_PER_M = 0.3;

    /** Less than this is an accelerometer that reads in g, or has had gravity taken out. */
    private static final double MIN_GRAVITY_MPS2 = 3;

    private static final double MAX_DRIVELESS_S = 10;

    private final long maxGapUs;

    public DeadReckoning(Site.TimeRules rules) {
        maxGapUs = rules.maxGapUs();
    }

    @Override
    public DeadReckoningState newState() {
        return new DeadReckoningState();
    }

    @Override
    public void step(DeadReckoningState state, Tick tick, Robot robot) {
        Increment step = new Increment();
        if (tick.segment() == state.segment) {
            step.dtS = Times.toSeconds(tick.timeUs() - state.timeUs);
            dropStale(state, tick.timeUs(), step);
        } else {
            crossGap(state, tick, step);
        }
        state.segment = tick.segment();
        state.timeUs = tick.timeUs();

        boolean wasStill = isStill(state, robot.profile());
        step.hasGyro = state.gyroRadps.fresh(tick.timeUs(), maxGapUs);
        step.hasWheelTurn = state.wheelTurnRadps.fresh(tick.timeUs(), maxGapUs);
        state.speedMps.hold(step.dtS);
        state.wheelTurnRadps.hold(step.dtS);
        state.gyroRadps.hold(step.dtS);
        for (Sample sample : tick.samples()) {
            if (sample.sensor() == Sensor.GYRO) {
                step.measured |= readGyro(state, sample, robot);
            } else if (DriveReading.SENSORS.contains(sample.sensor())) {
                step.measured |= readDrive(state, sample, step, robot);
            }
        }
        step.speedMps = state.speedMps.value();
        step.forwardM = state.speedMps.collect();
        step.wheelTurnRad = state.wheelTurnRadps.collect();
        step.gyroTurnRad = state.gyroRadps.collect();
        step.parked = wasStill && isStill(state, robot.profile());
        if (step.parked) {
            step.forwardM = 0;
            step.wheelTurnRad = 0;
        } else {
            step.turnRad =
                    step.hasGyro ? step.gyroTurnRad : robot.profile().drive().turnEfficiency() * step.wheelTurnRad;
        }
        step.hasDrive = state.driveSensor != null;
        if (robot.profile().model() == Profile.Model.INERTIAL) {
            // No rate is carried across a gap.
            state.imu = state.imu == null || step.startsSegment() ? new ImuRates() : state.imu;
            step.imu = state.imu.integrate(tick, step.dtS, robot.profile());
            if (state.imu.lacksOneSensor(tick.timeUs())) {
                mismatch(state, robot, "the inertial model needs both a three-axis gyro and an accelerometer");
            } else if (step.imu != null
                    && step.imu.first
                    && Vector3.of(step.imu.forceMps2).norm() < MIN_GRAVITY_MPS2) {
                mismatch(
                        state,
                        robot,
                        "the accelerometer does not show gravity; it must read in m/s2, with +9.8 upward at rest");
            }
        } else {
            state.drivelessS =
                    step.hasDrive || state.drivelessS < 0 ? -1 : state.drivelessS + (step.hasGyro ? step.dtS : 0);
            if (state.drivelessS > MAX_DRIVELESS_S) {
                mismatch(
                        state,
                        robot,
                        "there is a gyro but no usable drive reading; an IMU alone needs model: inertial");
            }
        }
        advance(state, step);
        tick.setIncrement(step);
    }

    private static void advance(DeadReckoningState state, Increment step) {
        double midYawRad = state.yawRad + step.turnRad / 2;
        state.xM += step.forwardM * Math.cos(midYawRad);
        state.yM += step.forwardM * Math.sin(midYawRad);
        state.yawRad = Angles.wrap(state.yawRad + step.turnRad);
        step.odomXM = state.xM;
        step.odomYM = state.yM;
        step.odomYawRad = state.yawRad;
    }

    /** Nothing is integrated across a gap. A robot that was parked keeps its place; one that was moving, roughly. */
    private void crossGap(DeadReckoningState state, Tick tick, Increment step) {
        double gapS = Times.toSeconds(tick.timeUs() - state.timeUs);
        double unseenS = gapS > 0 ? Math.min(gapS, MAX_UNSEEN_S) : MAX_UNSEEN_S;
        double speedMps = Math.max(Math.abs(state.speedMps.value()), state.unseenSpeedMps);
        step.unseenM = speedMps > STILL_MPS ? speedMps * unseenS : 0;
        step.unseenRad = Math.min(
                Math.PI, UNSEEN_TURN_RAD_PER_M * step.unseenM + Math.abs(state.wheelTurnRadps.value()) * unseenS);
        state.speedMps.forget();
        state.wheelTurnRadps.forget();
        state.gyroRadps.forget();
        state.unseenSpeedMps = 0;
        state.driveSensor = null;
    }

    private void dropStale(DeadReckoningState state, long nowUs, Increment step) {
        if (state.driveSensor != null && !state.speedMps.fresh(nowUs, maxGapUs)) {
            state.unseenSpeedMps = Math.abs(state.speedMps.value());
            state.speedMps.forget();
            state.driveSensor = null;
        }
        if (!state.wheelTurnRadps.fresh(nowUs, maxGapUs)) {
            state.wheelTurnRadps.forget();
        }
        // The wheels can stand in for a gyro, so it is given up sooner than they are.
        long gyroIntervalUs = state.gyroRadps.intervalUs();
        if (!state.gyroRadps.fresh(
                nowUs, gyroIntervalUs == 0 ? maxGapUs : Math.min(maxGapUs, 250_000 + 3 * gyroIntervalUs))) {
            state.gyroRadps.forget();
        }
        step.unseenM = state.unseenSpeedMps * step.dtS;
    }

    private static boolean isStill(DeadReckoningState state, Profile profile) {
        return state.unseenSpeedMps <= STILL_MPS
                && Math.abs(state.speedMps.value()) <= STILL_MPS
                && Math.abs(state.wheelTurnRadps.value()) <= STILL_RADPS
                && Math.abs(state.gyroRadps.value()) <= 4 * profile.gyro().biasSigmaRadps() + GYRO_JITTER_RADPS;
    }

    private static boolean readGyro(DeadReckoningState state, Sample sample, Robot robot) {
        Profile.Gyro gyro = robot.profile().gyro();
        if (gyro.enabled()) {
            Vector3 sensorRadps = Vector3.of(sample, "gyro_x_radps", "gyro_y_radps", "gyro_z_radps");
            state.gyroRadps.sample(
                    state.timeUs, gyro.mounting().sensorToBody().row2().dot(sensorRadps), MAX_RAMP_US);
        }
        robot.out().outcome("gyro", gyro.enabled() ? Outcome.FUSED : Outcome.UNUSED);
        return gyro.enabled();
    }

    private static boolean readDrive(DeadReckoningState state, Sample sample, Increment step, Robot robot) {
        if (state.driveSensor != null
                && state.driveSensor != sample.sensor()
                && DriveReading.SENSORS.indexOf(sample.sensor()) < DriveReading.SENSORS.indexOf(state.driveSensor)) {
            robot.out().outcome("drive", Outcome.UNUSED);
            return false;
        }
        DriveReading reading = DriveReading.of(sample, robot.profile().drive());
        if (reading == null
                || Math.abs(reading.speedMps()) > robot.profile().drive().maxSpeedMps()) {
            mismatch(
                    state,
                    robot,
                    reading == null
                            ? "motor commands need drive.wheel_diameter_m, max_rpm and track_m"
                            : Text.format("a speed of %.1f m/s is over drive.max_speed_mps", reading.speedMps()));
            robot.out().outcome("drive", Outcome.INVALID);
            return false;
        }
        Double turnRadps = reading.turnRadps();
        if (turnRadps != null) {
            state.wheelTurnRadps.sample(state.timeUs, turnRadps, MAX_RAMP_US);
        } else if (!step.hasGyro && Math.hypot(state.xM, state.yM) > 1) {
            mismatch(state, robot, "turns cannot be seen without a gyro, yaw_rate_radps or drive.track_m");
        }
        state.speedMps.sample(state.timeUs, reading.speedMps(), MAX_RAMP_US);
        state.driveSensor = sample.sensor();
        state.unseenSpeedMps = 0;
        robot.out().outcome("drive", Outcome.FUSED);
        return true;
    }

    private static void mismatch(DeadReckoningState state, Robot robot, String problem) {
        if (!state.reportedMismatch) {
            state.reportedMismatch = true;
            robot.event(
                    state.timeUs,
                    Event.Type.PROFILE_MISMATCH,
                    problem + " (profile " + Text.quote(robot.profile().name()) + ")");
        }
    }
}
