package org.lodestream.simulator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.Landmark;
import org.lodestream.geometry.Pose2;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Angles;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;
import org.lodestream.records.Times;
import org.lodestream.records.TrackPoint;

/** A robot on a floor of magnets that turns and drives as it is told, and reports odometry, a gyro and Hall voltages at 100 Hz. */
public final class GridRobot {
    private static final double STEP_S = 0.01;
    private static final double ZERO_V = 2.47;
    private static final double NOISE_V = 0.01;

    /** Ten bits over 5 V. */
    private static final double QUANTUM_V = 5 / 1023.0;

    private final FloorMap floor;
    private final Map<Integer, Integer> missingMagnets = new HashMap<>();
    private final Map<Integer, Double> frozenV = new HashMap<>();
    private final Random random;
    private final Hardware hardware;
    private final double[] gains;
    private final double[] zeroErrorsV;
    private final BiConsumer<Row, TrackPoint> out;
    private Pose2 pose;
    private long timeUs = 1_735_689_600_000_000L;

    /** The floor is as it was really laid. */
    GridRobot(FloorMap floor, Pose2 start, Random random, BiConsumer<Row, TrackPoint> out) {
        this.floor = floor;
        this.random = random;
        this.out = out;
        pose = start;
        hardware = Hardware.random(random);
        gains = random.doubles(floor.patterns().magnets(), 0.98, 1.02).toArray();
        zeroErrorsV = random.doubles(gains.length, -0.015, 0.015).toArray();
    }

    public Pose2 pose() {
        return pose;
    }

    public long timeUs() {
        return timeUs;
    }

    public void removeMagnet(int landmarkId, int magnet) {
        missingMagnets.put(landmarkId, 1 << magnet);
    }

    /** The sensor, counted from 0, reads this from now on. */
    public void freeze(int sensor, double volts) {
        frozenV.put(sensor, volts);
    }

    /** Its sensors notice nothing. */
    public void carryTo(Pose2 elsewhere) {
        pose = elsewhere;
    }

    public void rest(double seconds) {
        move(0, 0, seconds);
    }

    public void turn(double radians) {
        if (radians != 0) {
            move(0, radians, 0.3 + Math.abs(radians));
        }
    }

    public void drive(double metres) {
        if (metres != 0) {
            move(metres, 0, 0.5 + 2 * Math.abs(metres));
        }
    }

    /** Drives to a pose by its own guidance, and stops up to 6 mm off on each axis, and a degree or so off its heading. */
    public void goNear(Pose2 target) {
        Pose2 move = pose.to(target.then(scatter(random, gains.length)));
        double bearingRad = Math.atan2(move.yM(), move.xM());
        turn(bearingRad);
        drive(move.lengthM());
        turn(Angles.wrap(move.yawRad() - bearingRad));
        rest(0.5);
    }

    static Pose2 scatter(Random random, int magnets) {
        return new Pose2(
                random.nextDouble(-0.006, 0.006),
                random.nextDouble(-0.006, 0.006),
                random.nextDouble(-0.003, 0.003) / BarMagnets.ringRadiusM(magnets));
    }

    private void move(double metres, double radians, double seconds) {
        Pose2 from = pose;
        int steps = (int) Math.ceil(seconds / STEP_S);
        for (int step = 1; step <= steps; step++) {
            double phase = 2 * Math.PI * step / steps;
            double done = (phase - Math.sin(phase)) / (2 * Math.PI);
            double rate = (1 - Math.cos(phase)) / (steps * STEP_S);
            pose = from.then(new Pose2(metres * done, 0, radians * done));
            timeUs += Times.toMicros(STEP_S);
            Row.Builder row = Row.at(timeUs)
                    .set("speed_mps", Sensors.round(metres * rate / (1 - hardware.slipLeft()), 1e4))
                    .set("yaw_rate_radps", Sensors.round(radians * rate / hardware.turnEfficiency(), 1e4))
                    .set(
                            "gyro_z_radps",
                            Sensors.round(
                                    (1 + hardware.gyroScale()) * radians * rate
                                            + hardware.gyroBiasRadps()
                                            + 0.003 * random.nextGaussian(),
                                    1e5));
            readHall(row);
            out.accept(row.build(), new TrackPoint(timeUs, pose.xM(), pose.yM(), pose.yawRad()));
        }
    }

    private void readHall(Row.Builder row) {
        List<Landmark> near = floor.within(pose.xM(), pose.yM(), BarMagnets.ringRadiusM(gains.length) + 0.4);
        for (int i = 0; i < gains.length; i++) {
            Vector3 sensorM = new Vector3(BarMagnets.ringRadiusM(gains.length), 0, 0)
                    .yawed(pose.yawRad() + 2 * Math.PI * i / gains.length);
            double volts = ZERO_V + zeroErrorsV[i];
            for (Landmark landmark : near) {
                Vector3 atM = sensorM.plus(new Vector3(pose.xM() - landmark.xM(), pose.yM() - landmark.yM(), 0))
                        .yawed(-landmark.yawRad());
                volts += gains[i]
                        * BarMagnets.volts(
                                atM,
                                gains.length,
                                floor.patterns().mask(landmark.pattern()),
                                missingMagnets.getOrDefault(landmark.id(), 0));
            }
            double readV =
                    frozenV.getOrDefault(i, Math.max(0.3, Math.min(4.7, volts))) + NOISE_V * random.nextGaussian();
            row.set(Sensor.HALL, i, Sensors.round(Math.max(0, Math.rint(readV / QUANTUM_V)) * QUANTUM_V, 1e4));
        }
    }
}
