package org.lodestream.testing;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lodestream.aid.magnetic.MagneticSettings;
import org.lodestream.aid.magnetic.Magnetometer;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.magneticmap.MapBuilder;
import org.lodestream.magneticmap.MapFile;
import org.lodestream.records.Pose;
import org.lodestream.records.Sensor;
import org.lodestream.records.TrackPoint;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Simulation;
import org.lodestream.simulator.Warehouse;
import org.lodestream.site.Site;

/** A small simulated warehouse and the map of its survey, built once for all tests. */
public final class Floor {
    public static final Simulation SIMULATION = new Simulation(5, new Warehouse(5, 3, 3));
    public static final MagneticMap MAP = build(SIMULATION.survey());
    private static final Path MAP_FILE = save(MAP);

    private Floor() {}

    public static MagneticMap build(Drive survey) {
        Site site = Heard.site(Simulation.SITE_FILE);

        return MapBuilder.build(
                        IntStream.range(0, survey.rows().size())
                                .mapToObj(i -> site.profiles()
                                        .get(0)
                                        .settings(Magnetometer.class)
                                        .surveySample(
                                                survey.robotId(),
                                                survey.truth().get(i),
                                                survey.rows().get(i).sample(Sensor.MAGNETOMETER)))
                                .toList(),
                        site.settings(MagneticSettings.class).resolution())
                .map();
    }

    public static Path save(MagneticMap map) {
        try {
            Path file = Files.createTempFile("lodestream-test", ".map");
            file.toFile().deleteOnExit();
            try (OutputStream out = Files.newOutputStream(file)) {
                MapFile.write(map, out);
            }
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Site site(String... overrides) {
        return Heard.site(
                Simulation.SITE_FILE,
                Stream.concat(Stream.of("magnetic.map=" + MAP_FILE), Stream.of(overrides))
                        .toArray(String[]::new));
    }

    public static double errorM(Pose pose, Drive drive) {
        int found = Collections.binarySearch(
                drive.truth(), new TrackPoint(pose.timeUs(), 0, 0, 0), Comparator.comparingLong(TrackPoint::timeUs));
        TrackPoint truth = found >= 0
                ? drive.truth().get(found)
                : drive.truth().get(-found - 2).towards(drive.truth().get(-found - 1), pose.timeUs());
        return Math.hypot(pose.xM() - truth.xM(), pose.yM() - truth.yM());
    }
    /** The poses from one time of the drive to another. */
    public static List<Pose> between(Heard heard, Drive drive, double fromS, double toS) {
        long startUs = drive.truth().get(0).timeUs();
        return heard.poses.stream()
                .filter(pose -> pose.timeUs() - startUs >= fromS * 1e6 && pose.timeUs() - startUs <= toS * 1e6)
                .toList();
    }

    /** The floor's field with one sigma everywhere: the models take the sigma as constant about the estimate. */
    public static MagneticMap evenlyKnownMap() {
        float[] valuesUt = new float[MAP.grid().nodes() * MagneticMap.CHANNELS];
        for (int i = 0; i < valuesUt.length; i++) {
            valuesUt[i] = i % MagneticMap.CHANNELS < 3
                    ? MAP.valueUt(i / MagneticMap.CHANNELS, i % MagneticMap.CHANNELS)
                    : 0.7f;
        }
        return new MagneticMap(MAP.grid(), 1, valuesUt);
    }
}
