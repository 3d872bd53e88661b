package org.lodestream.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.Landmark;
import org.lodestream.floormap.Layouts;
import org.lodestream.floormap.Patterns;
import org.lodestream.geometry.Pose2;
import org.lodestream.records.Row;
import org.lodestream.records.Text;
import org.lodestream.records.TrackPoint;

/** Robots that wander from landmark to landmark on a designed floor, and are told neither where they start nor which way they face. */
public record MagnetFloor(long seed, FloorMap floorMap) implements Scenario {
    /** Thirty rows of thirty rings of four, a metre apart. */
    public static MagnetFloor designed(long seed) {
        return new MagnetFloor(seed, Layouts.design(30, 30, 1, new Patterns(4)).map());
    }

    @Override
    public String siteFile() {
        return Text.format("""
                version: 2
                floor:
                  map: floor.csv
                  ring_radius_m: %s
                profiles:
                  shuttle:
                    drive: {noise_m_per_sqrt_m: 0.0007, turn_noise_rad_per_sqrt_m: 0.03}
                    gyro: {noise_rad_per_sqrt_s: 0.0003, bias_wander_radps_per_sqrt_s: 0.00001}
                """, BarMagnets.ringRadiusM(floorMap.patterns().magnets()));
    }

    @Override
    public boolean needsStartPose() {
        return false;
    }

    /** A robot on some landmark, at some heading that reads it. Robots are numbered from 1. */
    public GridRobot robot(int number, BiConsumer<Row, TrackPoint> out) {
        Random random = Seeds.random(seed, number);
        Landmark start =
                floorMap.landmarks().get(random.nextInt(floorMap.landmarks().size()));
        int magnets = floorMap.patterns().magnets();
        return new GridRobot(
                floorMap,
                new Pose2(start.xM(), start.yM(), 2 * Math.PI * random.nextInt(magnets) / magnets)
                        .then(GridRobot.scatter(random, magnets)),
                random,
                out);
    }

    @Override
    public List<Drive> fleet(int robots, double seconds) {
        MagnetFloor laid = asLaid();
        return IntStream.rangeClosed(1, robots)
                .mapToObj(number -> laid.wander(number, seconds))
                .toList();
    }

    /** An installer lays each ring about half a millimetre and a sixth of a degree from where the table says. */
    private MagnetFloor asLaid() {
        Random random = Seeds.random(seed, 0);
        return new MagnetFloor(
                seed,
                new FloorMap(
                        floorMap.patterns(),
                        floorMap.landmarks().stream()
                                .map(ring -> new Landmark(
                                        ring.id(),
                                        ring.xM() + 0.0005 * random.nextGaussian(),
                                        ring.yM() + 0.0005 * random.nextGaussian(),
                                        ring.yawRad() + 0.003 * random.nextGaussian(),
                                        ring.pattern()))
                                .toList()));
    }

    private Drive wander(int number, double seconds) {
        Drive drive = new Drive(Text.format("shuttle-%02d", number), null, new ArrayList<>(), new ArrayList<>());
        GridRobot robot = robot(number, (row, truth) -> {
            if (drive.rows().size() <= 100 * seconds) {
                if (drive.rows().size() % 10 == 0) {
                    drive.truth().add(truth);
                }
                drive.rows().add(row);
            }
        });
        Random random = Seeds.random(seed, -number);
        robot.rest(2);
        while (drive.rows().size() <= 100 * seconds) {
            Pose2 at = robot.pose();
            double headingRad =
                    (Math.rint(at.yawRad() / (Math.PI / 2)) + (random.nextInt(3) == 0 ? 2 * random.nextInt(2) - 1 : 0))
                            * Math.PI
                            / 2;
            Landmark next = floorMap.at(
                    at.xM() + floorMap.pitchM() * Math.cos(headingRad),
                    at.yM() + floorMap.pitchM() * Math.sin(headingRad));
            if (next != null) {
                robot.goNear(new Pose2(next.xM(), next.yM(), headingRad));
            }
        }
        return drive;
    }
}
