package org.lodestream.simulator;

import java.util.ArrayList;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Row;
import org.lodestream.records.Times;
import org.lodestream.records.TrackPoint;

/** Moves a chassis along its route one period at a time, and records its readings and its truth. */
final class DriveRecorder {
    static final double PERIOD_S = Times.toSeconds(Simulation.PERIOD_US);

    final Drive drive;
    private final Chassis chassis;
    private final Script script;
    private final Sensors sensors;
    private final @Nullable Yard yard;
    private final @Nullable OutdoorSensors outdoors;

    DriveRecorder(
            String robotId, Chassis chassis, Script script, Sensors.Field field, @Nullable Yard yard, Random random) {
        this.chassis = chassis;
        this.script = script;
        this.yard = yard;
        Hardware hardware = Hardware.random(random);
        sensors = new Sensors(hardware, script, field, random);
        outdoors = yard == null ? null : new OutdoorSensors(yard, random);
        drive = new Drive(robotId, hardware, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    /** How many rows there are so far. */
    int steps() {
        return drive.rows().size();
    }

    /** The time of the next row, from the start. */
    long elapsedUs() {
        return steps() * Simulation.PERIOD_US;
    }

    boolean finished() {
        return Times.toSeconds(elapsedUs()) > script.seconds() || chassis.finished();
    }

    void step() {
        long elapsedUs = elapsedUs();
        double pitchRad = yard == null ? 0 : yard.pitchRad(chassis.xM, chassis.yM, chassis.yawRad);
        TrackPoint truth = new TrackPoint(
                Simulation.START_US + elapsedUs,
                chassis.xM,
                chassis.yM,
                yard == null ? Double.NaN : yard.heightM(chassis.xM, chassis.yM),
                chassis.yawRad);
        Row.Builder row = sensors.read(chassis, pitchRad, truth.timeUs(), Times.toSeconds(elapsedUs), PERIOD_S);
        if (outdoors != null && elapsedUs % OutdoorSensors.PERIOD_US == 0) {
            outdoors.read(truth, pitchRad, row);
        }
        drive.rows().add(row.build());
        drive.truth().add(truth);
        chassis.advance(PERIOD_S);
    }
}
