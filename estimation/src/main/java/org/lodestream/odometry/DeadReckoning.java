package org.lodestream.odometry;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Angles;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Source;
import org.lodestream.records.Times;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFrame;
import org.lodestream.stage.Findings;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Stage;
import org.lodestream.stage.Tick;

/** Gives every tick its {@link Increment}. Nothing is fed back into it, so its path is smooth and drifts. */
public final class DeadReckoning implements Stage<DeadReckoningState> {
    /** The sensors whose outcomes this stage counts. */
    public static final List<Sensor> SENSORS = Stream.concat(
                    Drives.SENSORS.stream(), Stream.of(Sensor.SIDEWAYS, Sensor.GYRO))
            .toList();

    /** A robot that was moving when its data stopped is assumed to have gone on for at most this long. */
    private static final double MAX_UNSEEN_S = 30;

    private static final double UNSEEN_TURN_RAD_PER_M = 0.3;

    /** Less than this is an accelerometer that reads in g, or has had gravity taken out. */
    private static final double MIN_GRAVITY_MPS2 = 3;

    private static final double MAX_DRIVELESS_S = 10;
    private static final double FIXES_ALONE_AFTER_S = 5;
    private static final double LEFT_AFTER_M = 20;

    /** Wheels tell how far they rolled in a gap but not along which curve, which leaves this share of the way open. */
    private static final double UNSEEN_CURVE_SHARE = 0.25;

    /** The share of its speed by which a stuck drive may be wrong. */
    private static final double STUCK_SHARE = 0.5;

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
            dropStale(state, tick.timeUs());
        } else {
            crossGap(state, tick, step);
        }
        state.segment = tick.segment();
        state.timeUs = tick.timeUs();

        state.feeds().read(tick, step, robot.profile());
        allowForGyro(state, step);
        boolean wasStill = Rest.holds(state, robot.profile());
        step.hasGyro = state.gyroRadps.fresh(tick.timeUs(), maxGapUs);
        step.hasWheelTurn = state.wheelTurnRadps.fresh(tick.timeUs(), maxGapUs);
        state.speedMps.hold(step.dtS);
        state.wheelTurnRadps.hold(step.dtS);
        state.gyroRadps.hold(step.dtS);
        if (state.sidewaysMps != null) {
            state.sidewaysMps.hold(step.dtS);
        }
        for (Sample sample : tick.samples()) {
            if (sample.sensor() == Sensor.GYRO) {
                step.measured |= readGyro(state, sample, step, robot);
            }
        }
        Totals.Verdict total = Drives.read(state, tick, step, robot);
        if (state.speedMps.sampledAt(state.timeUs)) {
            Rest.note(state);
            state.feeds()
                    .readDrive(
                            step,
                            state.speedMps.value(),
                            state.wheelTurnRadps.value(),
                            mayRepeat(state, robot.profile().drive()));
        }
        step.speedMps = state.speedMps.value();
        step.forwardM = state.speedMps.collect();
        step.wheelTurnRad = state.wheelTurnRadps.collect();
        step.gyroTurnRad = state.gyroRadps.collect();
        step.sidewaysM = state.sidewaysMps == null ? 0 : state.sidewaysMps.collect();
        step.sidewaysMps = state.sidewaysMps();
        step.wheelTurnRadps = state.wheelTurnRadps.valueOrNaN();
        step.gyroRadps = state.gyroRadps.valueOrNaN();
        step.parked = wasStill && Rest.holds(state, robot.profile());
        finishMotion(state, step, total, robot.profile().drive());
        scale(step, robot.profile().drive().distanceScale());
        step.hasDrive = state.driveSensor != null;
        if (robot.profile().model() == Profile.Model.INERTIAL) {
            // No rate is carried across a gap.
            state.imu = state.imu == null || step.startsSegment() ? new ImuRates() : state.imu;
            step.imu = state.imu.integrate(tick, step, robot.profile());
            if (state.imu.lacksOneSensor(tick.timeUs())
                    && !step.findings().isOut(Source.GYRO)
                    && !step.findings().isOut(Source.ACCELEROMETER)) {
                state.mismatch(robot, "the inertial model needs both a three-axis gyro and an accelerometer");
            } else if (step.imu != null
                    && step.imu.first
                    && Vector3.of(step.imu.forceMps2).norm() < MIN_GRAVITY_MPS2) {
                state.mismatch(
                        robot,
                        "the accelerometer does not show gravity; it must read in m/s2, with +9.8 upward at rest");
            }
        } else if (robot.profile().model() == Profile.Model.CONSTANT_VELOCITY) {
            leaveToFixes(tick, step);
        } else {
            allowForDrive(state, step);
            watchForDrive(state, tick, step, robot);
        }
        advance(state, step);
        state.feeds().pass(step);
        tick.setIncrement(step);
    }

    /** A wheeled profile whose robot has never sent a drive reading is followed by its satellite fixes until it does. */
    private static void watchForDrive(DeadReckoningState state, Tick tick, Increment step, Robot robot) {
        boolean hasFixes = robot.profile().aids().contains(Profile.AidKind.GNSS)
                && state.drivelessS >= 0
                && state.feeds().hasRead(Source.GNSS);
        state.drivelessS = step.hasDrive || state.drivelessS < 0
                ? -1
                : state.drivelessS + (step.hasGyro || hasFixes ? step.dtS : 0);
        // A robot with a start pose may wait for its motors for any time, and would lose its heading to the fixes.
        if (hasFixes
                && state.drivelessS > FIXES_ALONE_AFTER_S
                && (hasLeft(state, tick) || !state.feeds().hasRead(Source.POSE_FIX))) {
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

    private static void leaveToFixes(Tick tick, Increment step) {
        step.unsensed = true;
        step.measured |= tick.sample(Sensor.GNSS) != null
                || tick.sample(Sensor.FIX) != null
                || tick.sample(Sensor.MARKER) != null;
    }

    /** Chooses the step's turn. Where totals have come, the step is what they say less what has been passed on. */
    private static void finishMotion(
            DeadReckoningState state, Increment step, Totals.@Nullable Verdict total, Profile.Drive drive) {
        Ledger ledger = state.totals == null ? null : state.totals.ledger;
        Sensor sensor = total == null ? null : total.reading().sensor();
        boolean showsTurn = sensor != null && Drives.showsTurn(sensor, drive);
        if (ledger != null && total != null && showsTurn && !step.parked) {
            ledger.settleTurn(step, total.motion(), drive.turnEfficiency());
        }
        if (step.parked) {
            step.forwardM = 0;
            step.sidewaysM = 0;
            step.wheelTurnRad = 0;
        } else {
            step.turnRad = step.hasGyro ? step.gyroTurnRad : drive.turnEfficiency() * step.wheelTurnRad;
        }
        if (ledger == null) {
            return;
        }
        if (total == null) {
            if (requireNonNull(state.totals).ageUs(state.timeUs) == 0) {
                ledger.clear();
            } else {
                ledger.note(step, drive.turnEfficiency());
            }
            return;
        }
        if (!step.parked && sensor == Sensor.ODOMETRY) {
            ledger.settlePose(step, total.motion());
        } else if (!step.parked) {
            ledger.settleTravel(step, total.motion());
        }
        ledger.clear();
        if (step.startsSegment() && total.kind() == Totals.Kind.MOVED) {
            double rolledM = Math.abs(total.motion().forwardM());
            step.unseenM = sensor == Sensor.ODOMETRY ? 0 : (showsTurn ? UNSEEN_CURVE_SHARE : 1) * rolledM;
            step.unseenRad = showsTurn ? 0 : Math.min(Math.PI, UNSEEN_TURN_RAD_PER_M * rolledM);
        }
    }

    private static void scale(Increment step, double factor) {
        step.forwardM *= factor;
        step.sidewaysM *= factor;
        step.speedMps *= factor;
        step.sidewaysMps *= factor;
    }

    private static void advance(DeadReckoningState state, Increment step) {
        double midYawRad = state.yawRad + step.turnRad / 2;
        state.xM += step.forwardM * Math.cos(midYawRad) - step.sidewaysM * Math.sin(midYawRad);
        state.yM += step.forwardM * Math.sin(midYawRad) + step.sidewaysM * Math.cos(midYawRad);
        state.yawRad = Angles.wrap(state.yawRad + step.turnRad);
        step.odomXM = state.xM;
        step.odomYM = state.yM;
        step.odomYawRad = state.yawRad;
    }

    /** No rate is integrated across a gap, though totals bridge it unless the robot restarted. A robot that was parked keeps its place; one that was moving, roughly. */
    private void crossGap(DeadReckoningState state, Tick tick, Increment step) {
        double gapS = Times.toSeconds(tick.timeUs() - state.timeUs);
        double unseenS = gapS > 0 ? Math.min(gapS, MAX_UNSEEN_S) : MAX_UNSEEN_S;
        double speedMps = Math.max(Rest.groundMps(state), state.unseenSpeedMps);
        step.unseenM = speedMps > Rest.STILL_MPS ? speedMps * unseenS : 0;
        step.unseenRad = Math.min(
                Math.PI, UNSEEN_TURN_RAD_PER_M * step.unseenM + Math.abs(state.wheelTurnRadps.value()) * unseenS);
        state.speedMps.forget();
        state.wheelTurnRadps.forget();
        state.gyroRadps.forget();
        state.unseenSpeedMps = 0;
        state.sidewaysMps = null;
        state.totals = tick.restarts() == state.restarts ? state.totals : null;
        state.restarts = tick.restarts();
        state.driveSensor = null;
    }

    private void dropStale(DeadReckoningState state, long nowUs) {
        if (state.driveSensor != null && !state.speedMps.fresh(nowUs, maxGapUs)) {
            state.unseenSpeedMps = Rest.groundMps(state);
            state.speedMps.forget();
            state.driveSensor = null;
        }
        if (!state.wheelTurnRadps.fresh(nowUs, maxGapUs)) {
            state.wheelTurnRadps.forget();
        }
        if (state.sidewaysMps != null && !state.sidewaysMps.fresh(nowUs, maxGapUs)) {
            state.sidewaysMps = null;
        }
        // The wheels can stand in for a gyro, so it is given up sooner than they are.
        long gyroIntervalUs = state.gyroRadps.intervalUs();
        if (!state.gyroRadps.fresh(
                nowUs, gyroIntervalUs == 0 ? maxGapUs : Math.min(maxGapUs, 250_000 + 3 * gyroIntervalUs))) {
            state.gyroRadps.forget();
        }
    }

    /** Speeds from totals are coarse, and motors at full duty can give no more. */
    private static boolean mayRepeat(DeadReckoningState state, Profile.Drive drive) {
        Double fullMps = drive.fullSpeedMps();
        return state.totals != null || (fullMps != null && Math.abs(state.speedMps.value()) > 0.99 * fullMps);
    }

    /** A drive that has stopped or stuck is no evidence of rest, unless a steady field is. */
    private static void allowForDrive(DeadReckoningState state, Increment step) {
        Findings found = step.findings();
        step.unseenM += found.missedM;
        step.unseenRad += found.missedRad;
        boolean silent = found.isStale(Source.DRIVE) || state.unseenSpeedMps > 0;
        if (silent && !(step.parked && state.feeds().fieldShowsRest())) {
            step.unseenM += Math.max(state.unseenSpeedMps, found.cruiseMps) * step.dtS;
            step.unseenRad += step.hasGyro ? 0 : UNSEEN_TURN_RAD_PER_M * found.cruiseMps * step.dtS;
            step.parked = false;
            // Poses go on, so that the fleet sees the status drop.
            step.measured |= found.isStale(Source.DRIVE);
        } else if (found.isStuck(Source.DRIVE)) {
            step.unseenM += STUCK_SHARE * Math.max(Math.abs(step.speedMps), found.cruiseMps) * step.dtS;
            step.unseenRad +=
                    step.hasGyro ? 0 : UNSEEN_TURN_RAD_PER_M * found.cruiseMps * step.dtS + Math.abs(step.wheelTurnRad);
        }
    }

    /** Gives up a stuck gyro, so that the wheels stand in. It has steered wrongly while it was not yet known to be stuck. */
    private static void allowForGyro(DeadReckoningState state, Increment step) {
        if (step.findings().isStuck(Source.GYRO) && !Double.isNaN(state.gyroRadps.valueOrNaN())) {
            step.unseenRad += Math.abs(state.gyroRadps.value() - state.wheelTurnRadps.value())
                    * state.feeds().runS(Source.GYRO);
            state.gyroRadps.forget();
        }
    }

    private static boolean readGyro(DeadReckoningState state, Sample sample, Increment step, Robot robot) {
        Profile.Gyro gyro = robot.profile().gyro();
        boolean used = gyro.enabled() && !step.findings().isStuck(Source.GYRO);
        if (used) {
            Vector3 sensorRadps = Vector3.of(sample, "gyro_x_radps", "gyro_y_radps", "gyro_z_radps");
            state.gyroRadps.sample(
                    state.timeUs,
                    gyro.scale() * (gyro.mounting().sensorToBody().row2().dot(sensorRadps) - gyro.biasRadps()),
                    Drives.MAX_RAMP_US);
        }
        robot.out().outcome("gyro", used ? Outcome.FUSED : Outcome.UNUSED);
        return gyro.enabled();
    }
}
