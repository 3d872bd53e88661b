package org.lodestream.stage.odometry;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.site.Profile;
import org.lodestream.stage.ImuStep;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Tick;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Integrates a three-axis gyro and accelerometer between ticks. */
final class ImuRates implements Stored {
    /** An IMU sample says nothing of the motion this much later. */
    private static final long MAX_HOLD_US = 500_000;

    private static final long MISSING_AFTER_US = 5_000_000;

    /** The gyro's three axes, then the accelerometer's. */
    private final List<Rate> rates =
            Stream.generate(Rate::new).limit(6).collect(Collectors.toCollection(ArrayList::new));

    private boolean running;

    private double beforeFirstS;

    private @Nullable Long waitingSinceUs;

    /** Null unless both sensors are being read. */
    @Nullable
    ImuStep integrate(Tick tick, Increment increment, Profile profile) {
        boolean stuck = increment.findings().isStuck(HealthSource.GYRO)
                || increment.findings().isStuck(HealthSource.ACCELEROMETER);
        Vector3 beforeRadps = latest(0);
        beforeFirstS += beforeFirstS < 0 ? 0 : increment.dtS;
        increment.findings().beforeImuS = beforeFirstS;
        for (Rate rate : rates) {
            if (stuck || !rate.fresh(tick.timeUs(), MAX_HOLD_US)) {
                rate.forget();
                running = false;
            }
            rate.hold(increment.dtS);
        }
        Sample gyro = tick.sample(Sensor.GYRO);
        if (gyro != null && gyro.has("gyro_x_radps") && gyro.has("gyro_y_radps")) {
            sample(
                    0,
                    tick,
                    profile.gyro()
                            .mounting()
                            .sensorToBody()
                            .times(Vector3.of(gyro, "gyro_x_radps", "gyro_y_radps", "gyro_z_radps")));
        }
        Sample accelerometer = tick.sample(Sensor.ACCEL);
        if (accelerometer != null) {
            sample(3, tick, profile.accelerometer().toBodyMps2(accelerometer));
        }

        Vector3 turnRad = new Vector3(
                rates.get(0).collect(), rates.get(1).collect(), rates.get(2).collect());
        Vector3 deltaVMps = new Vector3(
                rates.get(3).collect(), rates.get(4).collect(), rates.get(5).collect());
        if (stuck
                || !rates.get(0).fresh(tick.timeUs(), MAX_HOLD_US)
                || !rates.get(3).fresh(tick.timeUs(), MAX_HOLD_US)) {
            waitingSinceUs = Objects.requireNonNullElse(waitingSinceUs, tick.timeUs());
            return null;
        }
        // f(origin) = f(sensor) - w x (w x r) - dw/dt x r
        Vector3 armM = profile.accelerometer().mounting().positionM();
        deltaVMps = deltaVMps
                .minus(turnRad.cross(latest(0).cross(armM)))
                .minus(latest(0).minus(beforeRadps).cross(armM));
        ImuStep step = new ImuStep();
        step.first = !running;
        for (int axis = 0; axis < 3; axis++) {
            step.turnRad[axis] = turnRad.get(axis);
            step.deltaVMps[axis] = deltaVMps.get(axis);
            step.forceMps2[axis] = rates.get(3 + axis).value();
        }
        running = true;
        beforeFirstS = -1;
        waitingSinceUs = null;
        return step;
    }

    boolean lacksOneSensor(long nowUs) {
        return waitingSinceUs != null && nowUs - waitingSinceUs > MISSING_AFTER_US;
    }

    private void sample(int first, Tick tick, Vector3 value) {
        for (int axis = 0; axis < 3; axis++) {
            rates.get(first + axis).sample(tick.timeUs(), value.get(axis), MAX_HOLD_US);
        }
    }

    private Vector3 latest(int first) {
        return new Vector3(
                rates.get(first).value(),
                rates.get(first + 1).value(),
                rates.get(first + 2).value());
    }

    @Override
    public void transfer(StateIo io) {
        io.list(rates, Codec.of(Rate::new));
        running = io.field(running);
        beforeFirstS = io.field(beforeFirstS);
        waitingSinceUs = io.optional(waitingSinceUs, Codec.LONG);
    }
}
