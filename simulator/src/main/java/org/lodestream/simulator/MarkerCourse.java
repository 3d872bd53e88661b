package org.lodestream.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.markermap.Marker;
import org.lodestream.records.Angles;
import org.lodestream.records.Row;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.records.TrackPoint;

/**
 * A U of 6 m by 3 m between walls that carry markers, driven straight and turned on the spot, with an IMU at 100 Hz and a camera at 30 Hz. The sensors are of the grades that Seo and others used (Trans. KIEE 73(4), 2024).
 */
public record MarkerCourse(long seed) implements Scenario {
    private static final long START_US = 1_735_689_600_000_000L;
    private static final double REST_S = 3;
    private static final double GRAVITY_MPS2 = 9.80665;
    private static final double IMU_HZ = 100;

    /** A straight of so many metres or a left turn of so many radians, from rest to rest. */
    private record Leg(double metres, double radians, double seconds) {}

    private static final List<Leg> LEGS = List.of(
            new Leg(0, 0, REST_S),
            new Leg(6, 0, 14),
            new Leg(0, Math.PI / 2, 4),
            new Leg(3, 0, 8),
            new Leg(0, Math.PI / 2, 4),
            new Leg(6, 0, 14),
            new Leg(0, 0, 1));

    private record Motion(TrackPoint pose, double forwardMps2, double turnRadps) {}

    @Override
    public String siteFile() {
        return Text.format("""
                version: 2
                profiles:
                  scout:
                    model: inertial
                    inertial: {rest_s: 2}
                    gyro:
                      bias_sigma_radps: 0.06
                      bias_wander_radps_per_sqrt_s: 0.00001
                      noise_rad_per_sqrt_s: 0.0003
                      scale_sigma: 0.002
                    accelerometer:
                      bias_sigma_mps2: 0.35
                      bias_wander_mps2_per_sqrt_s: 0.0001
                      noise_mps_per_sqrt_s: 0.003
                    camera:
                      position_m: [%s, 0, %s]
                      bearing_sigma_deg: 0.04
                      range_sigma_m: 0.002
                      range_sigma_per_m2: 0.003
                      range_scale_sigma: 0.001
                """, MarkerCamera.AT_M.x(), MarkerCamera.AT_M.z());
    }

    @Override
    public boolean needsStartPose() {
        return true;
    }

    @Override
    public List<Drive> fleet(int robots, double seconds) {
        return IntStream.rangeClosed(1, robots)
                .mapToObj(number -> robot(number, seconds))
                .toList();
    }

    /** Markers about 1.2 m apart on four walls, by id. */
    @Override
    public List<Marker> markers() {
        Random random = Seeds.random(seed, 0);
        Vector3[] cornersM = {
            new Vector3(-2, -1.5, 0), new Vector3(8, -1.5, 0), new Vector3(8, 4.5, 0), new Vector3(-2, 4.5, 0)
        };
        List<Marker> markers = new ArrayList<>();
        for (int wall = 0; wall < 4; wall++) {
            Vector3 alongM = cornersM[(wall + 1) % 4].minus(cornersM[wall]);
            for (double atM = 0.6; atM < alongM.norm(); atM += 1.2) {
                Vector3 positionM = cornersM[wall]
                        .plus(alongM.times((atM + random.nextDouble(-0.3, 0.3)) / alongM.norm()))
                        .plus(new Vector3(0, 0, random.nextDouble(0.1, 0.9)));
                // Upright, with z out of the wall.
                markers.add(new Marker(
                        markers.size(), positionM, 0, Matrix3.rotation(Math.PI / 2, 0, (wall + 2) * Math.PI / 2), 0));
            }
        }
        return markers;
    }

    /** Robots are numbered from 1. The drive ends with the U, or at the given time. */
    public Drive robot(int number, double seconds) {
        Random random = Seeds.random(seed, number);
        Vector3 accelBiasMps2 = uniform(random).times(0.05 * GRAVITY_MPS2);
        Vector3 gyroBiasRadps = uniform(random).times(Math.toRadians(5));
        MarkerCamera camera = new MarkerCamera(markers(), random);
        Drive drive = new Drive(Text.format("scout-%02d", number), null, new ArrayList<>(), new ArrayList<>());
        double endS = Math.min(seconds, LEGS.stream().mapToDouble(Leg::seconds).sum());
        // A step of 1/300 s serves both rates.
        for (int step = 0; step <= 300 * endS; step++) {
            Motion motion = at(step / 300.0);
            if (step % 3 == 0) {
                Vector3 forceMps2 = new Vector3(motion.forwardMps2, 0, GRAVITY_MPS2)
                        .plus(accelBiasMps2)
                        .plus(Seeds.gaussian(random).times(230e-6 * GRAVITY_MPS2 * Math.sqrt(IMU_HZ)));
                Vector3 turnRadps = new Vector3(0, 0, motion.turnRadps)
                        .plus(gyroBiasRadps)
                        .plus(Seeds.gaussian(random).times(Math.toRadians(0.015) * Math.sqrt(IMU_HZ)));
                Row.Builder row = Row.at(motion.pose.timeUs());
                for (int axis = 0; axis < 3; axis++) {
                    row.set(Sensor.GYRO, axis, Sensors.round(turnRadps.get(axis), 1e5))
                            .set(Sensor.ACCEL, axis, Sensors.round(forceMps2.get(axis), 1e4));
                }
                drive.rows().add(row.build());
            }
            if (step % 10 == 0) {
                drive.rows().addAll(camera.frame(motion.pose));
            }
            if (step % 30 == 0) {
                drive.truth().add(motion.pose);
            }
        }
        return drive;
    }

    private static Motion at(double timeS) {
        Vector3 atM = Vector3.ZERO;
        double yawRad = 0;
        double forwardMps2 = 0;
        double turnRadps = 0;
        double leftS = timeS;
        for (Leg leg : LEGS) {
            // The share done is u - sin(2 pi u) / 2 pi, which starts and ends with no speed or acceleration.
            double phase = 2 * Math.PI * Math.max(0, Math.min(1, leftS / leg.seconds));
            double done = (phase - Math.sin(phase)) / (2 * Math.PI);
            atM = atM.plus(new Vector3(leg.metres * done, 0, 0).yawed(yawRad));
            yawRad += leg.radians * done;
            forwardMps2 += leg.metres * 2 * Math.PI * Math.sin(phase) / (leg.seconds * leg.seconds);
            turnRadps += leg.radians * (1 - Math.cos(phase)) / leg.seconds;
            leftS -= leg.seconds;
        }
        return new Motion(
                new TrackPoint(START_US + Times.toMicros(timeS), atM.x(), atM.y(), 0, Angles.wrap(yawRad)),
                forwardMps2,
                turnRadps);
    }

    private static Vector3 uniform(Random random) {
        return new Vector3(random.nextDouble(-1, 1), random.nextDouble(-1, 1), random.nextDouble(-1, 1));
    }

    @Override
    public List<Obstacle> obstacles() {
        return Obstacle.walls(-2, -1.5, 8, 4.5);
    }
}
