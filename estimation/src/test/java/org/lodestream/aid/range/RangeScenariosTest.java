package org.lodestream.aid.range;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.api.Localizer;
import org.lodestream.geometry.Pose2;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Event;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.site.Site;
import org.lodestream.testing.Heard;

/** A robot drives at 1 m/s, on wheels that read 2 % too much. At each of its ten rows a second, the next anchor answers. */
class RangeScenariosTest {
    private static final Vector3 TAG_M = new Vector3(0.5, -0.2, 1);
    private static final List<Vector3> CORNERS_M =
            List.of(new Vector3(0, 0, 4), new Vector3(24, 0, 4), new Vector3(24, 18, 4), new Vector3(0, 18, 4));

    /** What the tag reads before noise, or NaN for no answer. */
    private interface Radio {
        double rangeM(double timeS, int anchorId, Vector3 tagM, double distanceM);
    }

    @TempDir
    private Path folder;

    private final Random random = new Random(5);
    private final Map<Long, Pose2> truth = new HashMap<>();
    private List<Vector3> anchorsM = CORNERS_M;
    private Pose2 start = new Pose2(12, 3, 0);
    private DoubleUnaryOperator turnRadps = timeS -> 1 / 6.0;
    private Radio radio = (timeS, id, tagM, distanceM) -> distanceM;
    private double noiseM = 0.05;
    private double carriedAtS = Double.NaN;
    private String motion = "twist";

    private List<Row> rows(double seconds) {
        List<Row> rows = new ArrayList<>();
        Pose2 at = start;
        for (int i = 0; i <= 10 * seconds; i++) {
            double timeS = i / 10.0;
            at = timeS == carriedAtS ? new Pose2(at.xM() + 4, at.yM() - 3, at.yawRad() + 2) : at;
            truth.put(Times.toMicros(timeS), at);
            Row.Builder row = Row.at(Times.toMicros(timeS));
            double turn = turnRadps.applyAsDouble(timeS);
            if (motion.equals("twist")) {
                row.set("speed_mps", 1.02).set("yaw_rate_radps", turn);
            } else if (motion.equals("imu")) {
                row.set("gyro_x_radps", 0)
                        .set("gyro_y_radps", 0)
                        .set("gyro_z_radps", turn + 1e-3 * random.nextGaussian());
                row.set("accel_x_mps2", 0.01 * random.nextGaussian())
                        .set("accel_y_mps2", turn)
                        .set("accel_z_mps2", 9.81);
            }
            int id = i % anchorsM.size();
            Vector3 tagM = TAG_M.yawed(at.yawRad()).plus(new Vector3(at.xM(), at.yM(), 0));
            double rangeM =
                    radio.rangeM(timeS, id, tagM, tagM.minus(anchorsM.get(id)).norm());
            if (!Double.isNaN(rangeM)) {
                row.set("anchor_id", id).set("range_m", rangeM + noiseM * random.nextGaussian());
            }
            rows.add(row.build());
            Pose2 half = new Pose2(0, 0, (turn + turnRadps.applyAsDouble(timeS + 0.1)) / 40);
            at = at.then(half).then(new Pose2(0.1, 0, 0)).then(half);
        }
        return rows;
    }

    private Path write(String name, int firstId, int count) throws IOException {
        Map<Integer, Vector3> some =
                IntStream.range(firstId, firstId + count).boxed().collect(Collectors.toMap(id -> id, anchorsM::get));
        return Files.write(folder.resolve(name), AnchorMap.exact(some).toBytes());
    }

    private Site site(String maps, String... overrides) {
        return Heard.site(
                "version: 3\n" + maps + "\nprofiles: {p: {ranging: {position_m: [0.5, -0.2, 1]}}}", overrides);
    }

    private Site site(List<String> overrides) throws IOException {
        return site(
                "ranging: {anchors: '" + write("anchors.csv", 0, anchorsM.size()) + "'}",
                overrides.toArray(String[]::new));
    }

    private Heard run(double seconds, String... overrides) throws IOException {
        return Heard.from(site(List.of(overrides)), rows(seconds));
    }

    @Test
    void aRangeIsInTheCurrentPoseOnceTheReorderDelayHasPassed() throws IOException {
        Heard heard = new Heard();
        Localizer localizer = new Localizer(site(List.of()), heard);
        for (Row row : rows(20)) {
            long before = heard.count("range", Outcome.FUSED);
            localizer.accept("a", row);
            if (row.timeUs() > 15_000_000) {
                assertThat(heard.count("range", Outcome.FUSED)).isEqualTo(before + 1);
            }
        }
    }

    private double errorM(Pose pose) {
        Pose2 real = requireNonNull(truth.get(pose.timeUs()));
        return Math.hypot(pose.xM() - real.xM(), pose.yM() - real.yM());
    }

    private static List<Pose> between(Heard heard, double fromS, double toS) {
        List<Pose> poses = heard.poses.stream()
                .filter(pose -> pose.timeUs() >= 1e6 * fromS && pose.timeUs() <= 1e6 * toS)
                .toList();
        assertThat(poses).isNotEmpty();
        return poses;
    }

    private void assertTracks(Heard heard, double fromS, double toS, double withinM) {
        assertThat(between(heard, fromS, toS)).extracting(Pose::status).containsOnly(Status.TRACKING);
        assertThat(between(heard, fromS, toS).stream()
                        .mapToDouble(this::errorM)
                        .max()
                        .orElseThrow())
                .isLessThan(withinM);
    }

    private static List<String> faults(Heard heard) {
        return heard.eventsOf(Event.Type.SENSOR_FAULT).stream()
                .map(Event::detail)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"planar, twist, 0.2", "terrain, twist, 0.3", "inertial, imu, 0.5", "constant_velocity, none, 1"})
    void everyModelIsFoundWithNoStartAndLearnsTheScaleAndTheBias(String model, String sent, double withinM)
            throws IOException {
        motion = sent;
        radio = (timeS, id, tagM, distanceM) -> 1.06 * distanceM + 0.2;
        Heard heard = run(80, "profiles.p.model=" + model, "profiles.p.inertial.rest_s=0");
        assertTracks(heard, 40, 80, withinM);
        assertThat(faults(heard)).isEmpty();
    }

    @Test
    void wallsOnOneSideDoNotPushTheRobotAway() throws IOException {
        radio = (timeS, id, tagM, distanceM) ->
                distanceM + (id < 2 && timeS % 20 > 10 ? 0.4 + 0.5 * random.nextExponential() : 0);
        Heard heard = run(100);
        assertTracks(heard, 10, 100, 0.35);
        assertThat(faults(heard)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"2, 6", "2, -6", "3, 6", "3, -6"})
    void anchorsInALineLeaveBothMirrorImagesUntilTheRobotTurns(int anchors, double sideM) throws IOException {
        anchorsM = IntStream.range(0, anchors)
                .mapToObj(i -> new Vector3(24.0 * i / (anchors - 1), 0, 4))
                .toList();
        start = new Pose2(2, sideM, 0.1);
        turnRadps = timeS -> timeS > 12 ? 0.4 : 0;
        Heard heard = run(30);
        assertThat(between(heard, 1, 12))
                .allMatch(pose -> pose.status() == Status.INITIALIZING && errorM(pose) < 2.45 * pose.sigmaXM());
        assertThat(heard.poses).noneMatch(pose -> pose.status() != Status.INITIALIZING && errorM(pose) > 3);
        assertTracks(heard, 25, 30, 0.7);
    }

    /** The third and fourth anchors stand 0.3 m off the line of the first two. */
    @ParameterizedTest
    @CsvSource({"2, 1, 2, 0.4", "2, 1, -3, 0.8", "2, 0, 4, 0.8", "4, 2, 3, 0.4", "4, 2, -3, 0.4", "4, 3, 3, 0.4"})
    void aWallNeverSendsTheRobotToItsMirrorImage(int anchors, int hidden, double sideM, double excessM)
            throws IOException {
        anchorsM = List.of(
                        new Vector3(0, 0, 4), new Vector3(30, 0, 4), new Vector3(10, 0.3, 4), new Vector3(20, -0.3, 4))
                .subList(0, anchors);
        start = new Pose2(2, sideM, 0);
        turnRadps = timeS -> 0;
        radio = (timeS, id, tagM, distanceM) -> distanceM + (id == hidden && timeS % 12 < 6 ? excessM : 0);
        assertThat(run(26).poses).noneMatch(pose -> pose.status() != Status.INITIALIZING && errorM(pose) > 1.5);
    }

    @Test
    void withNoMotionSensorTheEllipseCoversARobotThatReverses() throws IOException {
        motion = "none";
        // The tag is mounted as if the body faced against its course.
        Heard heard = run(80, "profiles.p.model=constant_velocity", "profiles.p.ranging.position_m=[-0.5, 0.2, 1]");
        assertThat(between(heard, 20, 80)).allMatch(pose -> errorM(pose) < 2.45 * pose.sigmaXM());
    }

    @Test
    void twoAnchorsThatExplainAMoveAlikeAreBothNamed() throws IOException {
        Vector3 movedM = CORNERS_M.get(2).plus(new Vector3(1.2, 0, 0));
        radio = (timeS, id, tagM, distanceM) -> id == 2 ? tagM.minus(movedM).norm() : distanceM;
        Heard heard = run(200);
        assertThat(faults(heard)).singleElement().asString().contains("anchor 2", "anchor 1", "both are left out");
        assertThat(between(heard, 170, 200))
                .allMatch(pose -> errorM(pose) < 2.45 * Math.max(pose.sigmaXM(), pose.sigmaYM()));
    }

    @Test
    void oneAnchorPlacesNoRobot() throws IOException {
        anchorsM = CORNERS_M.subList(0, 1);
        assertThat(run(30).poses).extracting(Pose::status).containsOnly(Status.INITIALIZING);
    }

    @ParameterizedTest
    @CsvSource({"30, 1.5, 0.5, too short", "0, 1.5, 0.5, by about 1.", "30, -1.5, -1.5, left out"})
    void anAnchorThatHasMovedIsNamedAndLeftOut(double fromS, double eastM, double northM, String how)
            throws IOException {
        Vector3 movedM = CORNERS_M.get(0).plus(new Vector3(eastM, northM, 0));
        radio = (timeS, id, tagM, distanceM) ->
                id == 0 && timeS >= fromS ? tagM.minus(movedM).norm() : distanceM;
        Heard heard = run(120);
        assertThat(faults(heard)).singleElement().asString().contains("anchor 0 has moved", how);
        assertTracks(heard, 90, 120, 0.25);
    }

    @Test
    void anAnchorThatIsPutBackIsUsedAgain() throws IOException {
        radio = (timeS, id, tagM, distanceM) -> distanceM - (id == 2 && timeS > 20 && timeS < 40 ? 1 : 0);
        Heard heard = run(70);
        assertThat(faults(heard)).singleElement().asString().contains("anchor 2");
        assertThat(heard.eventsOf(Event.Type.SENSOR_RECOVERED)).hasSize(1);
    }

    @Test
    void aRobotThatIsCarriedOffIsFoundAndNoAnchorIsBlamed() throws IOException {
        carriedAtS = 30;
        Heard heard = run(60);
        assertThat(between(heard, 32, 60)).noneMatch(pose -> pose.status() == Status.TRACKING && errorM(pose) > 1);
        assertTracks(heard, 45, 60, 0.3);
        assertThat(faults(heard)).noneMatch(detail -> detail.contains("anchor"));
    }

    @Test
    void aStepInEveryRangeIsTakenForTheTagsAndMovesNoRobot() throws IOException {
        radio = (timeS, id, tagM, distanceM) -> distanceM + (timeS > 30 && timeS < 50 ? 1.5 : 0);
        Heard heard = run(70);
        assertThat(faults(heard)).hasSize(2).allMatch(detail -> detail.contains("all its ranges have stepped"));
        assertThat(between(heard, 10, 70)).allMatch(pose -> errorM(pose) < 0.3);
        assertTracks(heard, 35, 50, 0.3);
    }

    @Test
    void frozenRangesAreNotTakenForAStandingRobot() throws IOException {
        noiseM = 0;
        double[] lastM = new double[4];
        radio = (timeS, id, tagM, distanceM) -> {
            lastM[id] = timeS < 30 ? distanceM + 0.05 * random.nextGaussian() : lastM[id];
            return lastM[id];
        };
        Heard heard = run(40);
        assertThat(faults(heard)).singleElement().asString().contains("range is stuck");
        assertThat(errorM(heard.last())).isLessThan(0.5);
        assertThat(heard.last().status()).isEqualTo(Status.COASTING);
    }

    @Test
    void aNoisyTagIsNamedAndWeighedByItsScatter() throws IOException {
        noiseM = 0.6;
        Heard heard = run(90);
        assertThat(faults(heard)).isNotEmpty().allMatch(detail -> detail.contains("overconfident"));
        assertThat(between(heard, 30, 90))
                .allMatch(pose -> errorM(pose) < 4 * Math.hypot(pose.sigmaXM(), pose.sigmaYM()) && errorM(pose) < 1.2);
    }

    @Test
    void theAnchorsTellTheLevel() throws IOException {
        anchorsM = Stream.concat(CORNERS_M.stream(), CORNERS_M.stream()).toList();
        radio = (timeS, id, tagM, distanceM) -> (id < 4) == (timeS < 20) ? distanceM : Double.NaN;
        Site site = site(Text.format(
                "levels: {ground: {anchors: '%s'}, upper: {anchors: '%s'}}",
                write("ground.csv", 0, 4), write("upper.csv", 4, 4)));
        Heard heard = Heard.from(site, rows(45));
        assertThat(between(heard, 10, 20)).extracting(Pose::level).containsOnly("ground");
        assertThat(between(heard, 35, 45)).extracting(Pose::level).containsOnly("upper");
        assertTracks(heard, 35, 45, 0.3);
    }

    @Test
    void anAnchorThatIsNotListedIsNamedOnce() throws IOException {
        Heard heard = Heard.from(site("ranging: {anchors: '" + write("three.csv", 0, 3) + "'}"), rows(20));
        assertThat(heard.eventsOf(Event.Type.PROFILE_MISMATCH))
                .singleElement()
                .extracting(Event::detail)
                .asString()
                .contains("anchor 3");
        assertTracks(heard, 15, 20, 0.5);
        assertThat(Heard.from(site(""), rows(1)).eventsOf(Event.Type.PROFILE_MISMATCH))
                .singleElement()
                .extracting(Event::detail)
                .asString()
                .contains("ranges survey");
    }
}
