package org.lodestream.aid.gnss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Estimate;
import org.lodestream.records.Estimates;
import org.lodestream.records.Event;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Script;
import org.lodestream.simulator.Simulation;
import org.lodestream.simulator.Yard;
import org.lodestream.site.Site;
import org.lodestream.testing.Floor;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Rows;

/** A robot drives north-west up a steady 6° slope for ten minutes, on wheels that read 5 % too much. */
class OutdoorScenariosTest {
    private static final String SITE =
            "origin: {lat_deg: -17, lon_deg: -179.999, alt_m: 50}\nprofiles: {p: {model: terrain, gnss: {sigma_m: 1.5, position_m: [1, 0, 2]}, compass: {declination_deg: 12}}}";
    private static final double YAW_RAD = 3 * Math.PI / 4;
    private static final double PITCH_RAD = Math.toRadians(6);
    private static final Matrix3 ATTITUDE = Matrix3.rotation(0, -PITCH_RAD, YAW_RAD);

    /** Changes the values of one second's row. The fix is still in the site frame, as x, y and z. */
    private interface Fault {
        void apply(int second, Map<String, Double> values);
    }

    private static Vector3 truthM(double timeS) {
        return ATTITUDE.column(0).times(timeS).plus(new Vector3(30, -20, 0));
    }

    private static double errorM(Pose pose) {
        Vector3 truthM = truthM(Times.toSeconds(pose.timeUs()));
        return Math.hypot(pose.xM() - truthM.x(), pose.yM() - truthM.y());
    }

    private static double worstM(Heard heard, int fromS, int toS) {
        return heard.poses.subList(fromS, toS).stream()
                .mapToDouble(OutdoorScenariosTest::errorM)
                .max()
                .orElseThrow();
    }

    private static Heard drive(Fault fault) {
        Site site = Heard.site(SITE);
        Random random = new Random(14);
        List<Row> rows = new ArrayList<>();
        for (int second = 0; second < 600; second++) {
            Vector3 fixM = truthM(second).plus(ATTITUDE.times(new Vector3(1, 0, 2)));
            Map<String, Double> values = new HashMap<>(Map.of(
                    "speed_mps",
                    1.05,
                    "gyro_z_radps",
                    0.002,
                    "compass_deg",
                    315 - 12 + 3 + random.nextGaussian(),
                    "pitch_deg",
                    6.0,
                    "x",
                    fixM.x() + 0.4 * random.nextGaussian(),
                    "y",
                    fixM.y() + 0.4 * random.nextGaussian(),
                    "z",
                    fixM.z() + random.nextGaussian()));
            fault.apply(second, values);
            if (values.containsKey("x")) {
                Estimates earth = new Estimates();
                site.frame()
                        .describe(
                                new Vector3(values.get("x"), values.get("y"), values.getOrDefault("z", Double.NaN)),
                                earth);
                earth.forEach((name, value) -> values.put(Text.label(name), value));
            }
            Row.Builder row = Row.at(second * 1_000_000L);
            values.forEach((name, value) -> {
                if (name.length() > 1 && !value.isNaN()) {
                    row.set(name, value);
                }
            });
            rows.add(row.build());
        }
        return Heard.from(site, rows);
    }

    private static Fault during(int fromS, int toS, Consumer<Map<String, Double>> change) {
        return (second, values) -> {
            if (second >= fromS && second < toS) {
                change.accept(values);
            }
        };
    }

    private static Consumer<Map<String, Double>> add(String name, double amount) {
        return values -> values.merge(name, amount, Double::sum);
    }

    @Test
    void itStartsByItselfAndLearnsItsScaleAndCompassBias() {
        Heard heard = drive((second, values) -> {});
        assertThat(heard.poses).allMatch(pose -> pose.status() == Status.TRACKING);
        assertThat(worstM(heard, 100, 600)).isLessThan(0.8);
        Map<Estimate, Double> learned = heard.last().estimates();
        assertThat(learned.get(Estimate.ODOMETER_SCALE)).isCloseTo(1 / 1.05, within(0.01));
        assertThat(Math.toDegrees(learned.get(Estimate.COMPASS_BIAS_RAD))).isBetween(1.5, 3.5);
        assertThat(learned.get(Estimate.ALT_M)).isCloseTo(50 + truthM(599).z(), within(0.7));
        assertThat(learned.get(Estimate.LON_DEG)).isBetween(179.99, 180.0);
    }

    @Test
    void withNoCompassTheHeadingComesFromMotion() {
        Heard heard = drive((second, values) -> values.remove("compass_deg"));
        assertThat(heard.poses.get(3).status()).isEqualTo(Status.INITIALIZING);
        assertThat(heard.poses.get(15).status()).isEqualTo(Status.TRACKING);
        assertThat(heard.poses.get(60).yawRad()).isCloseTo(YAW_RAD, within(0.05));
        assertThat(worstM(heard, 0, 600)).isLessThan(2);
    }

    @Test
    void withNoInclinometerTheSlopeComesFromFixes() {
        Heard heard = drive((second, values) -> values.remove("pitch_deg"));
        assertThat(heard.poses.stream()
                        .skip(100)
                        .mapToDouble(pose -> pose.estimates().get(Estimate.PITCH_RAD))
                        .average()
                        .orElseThrow())
                .isCloseTo(PITCH_RAD, within(0.02));
    }

    @Test
    void withNeitherTheSlopeComesFromTheAccelerometer() {
        Heard heard = drive((second, values) -> {
            values.keySet().removeAll(Set.of("pitch_deg", "z"));
            values.putAll(Map.of(
                    "accel_x_mps2",
                    9.81 * Math.sin(PITCH_RAD),
                    "accel_y_mps2",
                    0.0,
                    "accel_z_mps2",
                    9.81 * Math.cos(PITCH_RAD)));
        });
        assertThat(heard.poses.get(100).zM()).isCloseTo(truthM(100).z(), withinPercentage(15));
    }

    @Test
    void anOutageOfMinutesIsCoastedThrough() {
        Heard heard = drive(during(200, 440, values -> values.remove("x")));
        Pose end = heard.poses.get(439);
        assertThat(end.status()).isEqualTo(Status.COASTING);
        assertThat(errorM(end)).isLessThan(5).isLessThan(2 * end.sigmaXM());
        assertThat(worstM(heard, 480, 600)).isLessThan(1);
    }

    @Test
    void aMinuteOfFarFixesThatAgreeIsIgnored() {
        Heard heard = drive(during(200, 260, add("x", 60)));
        assertThat(worstM(heard, 100, 600)).isLessThan(2);
        assertThat(heard.count("gnss", Outcome.GATED)).isEqualTo(60);
    }

    @Test
    void farFixesThatNeverEndAreBelievedInTheEnd() {
        Heard heard = drive(during(0, 200, add("x", 150)));
        assertThat(worstM(heard, 310, 600)).isLessThan(2);
        assertThat(heard.eventsOf(Event.Type.RELOCATED)).hasSize(1);
    }

    @Test
    void aWildFirstFixIsSoonLeft() {
        assertThat(worstM(drive(during(0, 1, add("y", 5000))), 15, 600)).isLessThan(3);
    }

    @Test
    void aWrongHeightCostsNoPositionAndCannotLockItselfIn() {
        Heard heard = drive(during(0, 100, add("z", 200)));
        assertThat(worstM(heard, 50, 600)).isLessThan(1.5);
        assertThat(heard.last().zM()).isCloseTo(truthM(599).z(), within(1.0));
    }

    @Test
    void aDisturbedCompassIsGated() {
        Heard heard = drive(during(200, 240, add("compass_deg", -70).andThen(values -> values.remove("x"))));
        assertThat(heard.count("compass", Outcome.GATED)).isEqualTo(40);
        assertThat(worstM(heard, 100, 600)).isLessThan(1.5);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 30, 600})
    void aCompassThatPointsBackwardsAtTheStartIsOvercome(int untilS) {
        assertThat(worstM(drive(during(0, untilS, add("compass_deg", -180))), 120, 600))
                .isLessThan(2.5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-300, 1e20})
    void anAbsurdSigmaHarmsNothing(double sigmaM) {
        assertThat(worstM(drive(during(200, 230, values -> values.put("gnss_sigma_m", sigmaM))), 100, 600))
                .isLessThan(2);
    }

    @Test
    void anOldStartPoseDoesNotHoldAParkedRobotAgainstTheFixes() {
        Heard heard = Heard.from(
                Heard.site(SITE),
                Rows.join(
                        Rows.fix(0, 200, 0, 0),
                        Rows.steady(0, 150, "speed_mps", 0, "lat_deg", -17, "lon_deg", -179.999)));
        assertThat(heard.last().xM()).isCloseTo(-1, within(0.5));
    }

    @Test
    void fixesWithNoOriginAreReportedOnce() {
        Heard heard = Heard.from(Heard.site(""), Rows.steady(0, 1, "speed_mps", 0, "lat_deg", 1, "lon_deg", 1));
        assertThat(heard.eventsOf(Event.Type.PROFILE_MISMATCH)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void oneProfileDrivesFromTheYardThroughTheBuildingAndOut(int number) {
        Yard yard = new Yard(Floor.SIMULATION.floor());
        Simulation campus = new Simulation(5, yard.floor(), yard);
        Drive drive = campus.robot(number, Script.of(160));
        Heard heard = Heard.from(Heard.site(campus.siteFile(), "magnetic.map=" + Floor.save(Floor.MAP)), drive.rows());

        assertThat(heard.poses).allMatch(pose -> Floor.errorM(pose, drive) < 5 && pose.status() != Status.LOST);
        assertThat(heard.poses)
                .filteredOn(pose -> pose.xM() > 20 && yard.fromWallsM(pose.xM(), pose.yM()) == 0)
                .isNotEmpty()
                .allMatch(pose -> Floor.errorM(pose, drive) < 0.25 && pose.status() == Status.TRACKING);
        assertThat(yard.fromWallsM(heard.last().xM(), heard.last().yM())).isGreaterThan(10);
        assertThat(heard.last().status()).isEqualTo(Status.TRACKING);
    }
}
