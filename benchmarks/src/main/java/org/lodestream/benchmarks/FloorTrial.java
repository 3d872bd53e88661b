package org.lodestream.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.api.Localizer;
import org.lodestream.files.OutputFile;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.FloorTable;
import org.lodestream.floormap.Landmark;
import org.lodestream.geometry.Pose2;
import org.lodestream.records.Angles;
import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.records.Pose;
import org.lodestream.simulator.GridRobot;
import org.lodestream.simulator.MagnetFloor;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** A simulated robot, started with no pose, that does as the events advise until it is told which landmark it is on. */
final class FloorTrial {
    static final int STARTS = 1000;
    private static final int MAX_STEPS = 120;

    /** How it ended. The errors are those of the first offset reported. */
    record Result(boolean right, int visits, double offsetErrorM, double offsetErrorRad) {}

    final Localizer localizer;
    final GridRobot robot;
    final List<Event> events = new ArrayList<>();
    final List<Pose> poses = new ArrayList<>();
    private final FloorMap floor;
    private int heard;

    /** The site's table may differ from the floor as it was laid. */
    FloorTrial(MagnetFloor laid, Site site, int number) {
        floor = laid.floorMap();
        localizer = new Localizer(site, new Listener() {
            @Override
            public void pose(Pose pose) {
                poses.add(pose);
            }

            @Override
            public void event(Event event) {
                events.add(event);
            }
        });
        robot = laid.robot(number, (row, truth) -> localizer.accept("shuttle", row));
    }

    static Site site(MagnetFloor floor, Path folder, String... overrides) throws IOException {
        OutputFile.write(folder.resolve("floor.csv"), List.of(), out -> FloorTable.write(floor.floorMap(), out));
        return SiteFile.parse(floor.siteFile(), folder.resolve("site.yaml"), overrides);
    }

    static List<Result> fromEveryStart(Path folder) throws IOException {
        MagnetFloor floor = MagnetFloor.designed(1);
        Site site = site(floor, folder);
        return IntStream.rangeClosed(1, STARTS)
                .parallel()
                .mapToObj(number -> new FloorTrial(floor, site, number).run())
                .toList();
    }

    static void print(Path folder) throws IOException {
        List<Result> results = fromEveryStart(folder);
        int[] visits = results.stream().mapToInt(Result::visits).sorted().toArray();
        Markdown.header("Starts", "Right landmark", "Median visits", "Most visits", "Offset RMS", "Heading RMS");
        Markdown.row(
                "%d | %d | %d | %d | %.2f mm | %.2f°",
                STARTS,
                results.stream().filter(Result::right).count(),
                visits[STARTS / 2],
                visits[STARTS - 1],
                1000 * rms(results, Result::offsetErrorM),
                Math.toDegrees(rms(results, Result::offsetErrorRad)));
    }

    static double rms(List<Result> results, ToDoubleFunction<Result> value) {
        return Math.sqrt(OutdoorTables.mean(results, result -> Math.pow(value.applyAsDouble(result), 2)));
    }

    Result run() {
        robot.rest(1.5);
        int visits = 1;
        Pose2 last = robot.pose();
        for (int step = 0; step < MAX_STEPS; step++) {
            Event advice = newestAdvice();
            Pose2 at = robot.pose();
            if (advice != null && advice.values().containsKey(Event.Value.LANDMARK_ID)) {
                return judge(advice, visits);
            }
            if (advice != null && advice.type() == Event.Type.TURN_TO_READ) {
                robot.turn(value(advice, Event.Value.TURN_1_RAD));
                robot.turn(value(advice, Event.Value.TURN_2_RAD));
                robot.rest(0.5);
                continue;
            }
            // With no advice there was no landmark to read, and the robot goes back to the last one.
            Pose2 target = advice == null
                    ? last
                    : at.then(new Pose2(0, 0, value(advice, Event.Value.TURN_1_RAD)))
                            .then(new Pose2(
                                    value(advice, Event.Value.DRIVE_1_M), 0, value(advice, Event.Value.TURN_2_RAD)));
            last = advice == null ? last : at;
            double stepRad = 2 * Math.PI / floor.patterns().magnets();
            robot.goNear(new Pose2(
                    Math.rint(target.xM() / floor.pitchM()) * floor.pitchM(),
                    Math.rint(target.yM() / floor.pitchM()) * floor.pitchM(),
                    Math.rint(target.yawRad() / stepRad) * stepRad));
            visits++;
        }
        return new Result(false, visits, Double.NaN, Double.NaN);
    }

    /** Of the events since the last call. */
    @Nullable
    Event newestAdvice() {
        Event newest = events.subList(heard, events.size()).stream()
                .filter(event -> !event.values().isEmpty())
                .reduce((older, newer) -> newer)
                .orElse(null);
        heard = events.size();
        return newest;
    }

    private Result judge(Event event, int visits) {
        Pose2 at = robot.pose();
        Landmark under = requireNonNull(floor.at(at.xM(), at.yM()));
        boolean facingRight = Math.abs(Angles.wrap(poses.get(poses.size() - 1).yawRad() - at.yawRad())) < 0.1;
        return new Result(
                under.id() == (int) value(event, Event.Value.LANDMARK_ID) && facingRight,
                visits,
                Math.hypot(
                        under.xM() + value(event, Event.Value.OFFSET_X_M) - at.xM(),
                        under.yM() + value(event, Event.Value.OFFSET_Y_M) - at.yM()),
                Math.IEEEremainder(
                        value(event, Event.Value.OFFSET_YAW_RAD) - at.yawRad(),
                        2 * Math.PI / floor.patterns().magnets()));
    }

    static double value(Event event, Event.Value name) {
        return requireNonNull(event.values().get(name));
    }
}
