package org.lodestream.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.records.TrackPoint;

/** Drives robots through a warehouse. The same seed gives the same drives. */
public record Simulation(long seed, Warehouse floor) {
    /** The site file for simulated robots. It holds what a data sheet would, and nothing of their flaws. */
    public static final String SITE_FILE = Text.format(
            """
            version: 1
            magnetic:
              map: warehouse.map
            profiles:
              amr:
                match: "amr-*"
                drive:
                  track_m: %s
                  wheel_diameter_m: %s
                  max_rpm: %.0f
                magnetometer:
                  position_m: [%s, 0, 0]
            """, Hardware.TRACK_M, Hardware.WHEEL_DIAMETER_M, Hardware.MAX_RPM, Hardware.MAGNETOMETER_AHEAD_M);

    /** The first of January 2025. */
    private static final long START_US = 1_735_689_600_000_000L;

    private static final long PERIOD_US = 50_000;
    private static final double SURVEY_MPS = 0.7;
    private static final double PAUSE_SHARE = 0.2;

    /** The warehouse of the demo: 36 m by 20 m. */
    public static Simulation warehouse(long seed) {
        return new Simulation(seed, new Warehouse(seed, 6, 4));
    }

    public Drive survey() {
        Random random = random(0);
        return record(
                "amr-survey",
                new Chassis(Routes.survey(floor), SURVEY_MPS, 0, random),
                Script.of(Double.MAX_VALUE),
                random);
    }

    /** Robots are numbered from 1. */
    public Drive robot(int number, Script script) {
        Random random = random(number);
        return record(
                Text.format("amr-%02d", number),
                new Chassis(Routes.errands(floor, random), random.nextDouble(0.6, 1.1), PAUSE_SHARE, random),
                script,
                random);
    }

    /** Every fourth robot meets a forklift. */
    public List<Drive> fleet(int robots, double seconds) {
        return IntStream.rangeClosed(1, robots)
                .mapToObj(number -> robot(
                        number, number % 4 == 0 ? Script.of(seconds).withForkliftAt(seconds / 2) : Script.of(seconds)))
                .toList();
    }

    private Random random(int number) {
        // Random's first values hardly differ between neighbouring seeds, so the seed is scrambled first.
        return new Random(new SplittableRandom(seed * 1_000_003 + number).nextLong());
    }

    private Drive record(String robotId, Chassis chassis, Script script, Random random) {
        Hardware hardware = Hardware.random(random);
        Sensors sensors = new Sensors(hardware, script, floor, random);
        Drive drive = new Drive(robotId, hardware, new ArrayList<>(), new ArrayList<>());
        double dtS = Times.toSeconds(PERIOD_US);
        for (long elapsedUs = 0;
                Times.toSeconds(elapsedUs) <= script.seconds() && !chassis.finished();
                elapsedUs += PERIOD_US) {
            double elapsedS = Times.toSeconds(elapsedUs);
            if (elapsedS >= script.carriedAtS() && Times.toSeconds(elapsedUs - PERIOD_US) < script.carriedAtS()) {
                chassis.putAtStartOf(Routes.errands(floor, random));
            }
            drive.rows().add(sensors.read(chassis, START_US + elapsedUs, elapsedS, dtS));
            drive.truth().add(new TrackPoint(START_US + elapsedUs, chassis.xM, chassis.yM, chassis.yawRad));
            chassis.advance(dtS);
        }
        return drive;
    }
}
