package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.evaluation.Comparison;
import org.lodestream.evaluation.Score;
import org.lodestream.files.Table;
import org.lodestream.flat.Flats;
import org.lodestream.records.Pose;
import org.lodestream.records.Sensor;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Script;
import org.lodestream.simulator.Simulation;

/** init and inspect, on a simulated outdoor robot whose log is saved with one mistake or another. */
class OwnRobotTest {
    private static final Simulation CAMPUS = Simulation.campus(3);
    private static final Drive DRIVE = CAMPUS.robot(1, Script.of(300).withSensors(Sensor.TWIST, true));
    private static final List<String> COLUMNS = List.of(
            "time_s",
            "speed_mps",
            "yaw_rate_radps",
            "gyro_x_radps",
            "gyro_y_radps",
            "gyro_z_radps",
            "accel_x_mps2",
            "accel_y_mps2",
            "accel_z_mps2",
            "mag_x_ut",
            "mag_y_ut",
            "mag_z_ut",
            "lat_deg",
            "lon_deg",
            "compass_deg");
    private static final String ORIGIN = "origin={lat_deg: 46.5, lon_deg: 7.5}";

    @TempDir
    private Path folder;

    /** The columns that match are multiplied and shifted. */
    private Path log(List<String> header, String columns, double scale, double offset) throws IOException {
        Map<String, String> level = Map.of(
                "gyro_x_radps",
                "0",
                "gyro_y_radps",
                "0",
                "accel_x_mps2",
                "0",
                "accel_y_mps2",
                "0",
                "accel_z_mps2",
                "9.8");
        return Files.write(
                folder.resolve("log.csv"),
                Stream.concat(
                                Stream.of(String.join(",", header)),
                                DRIVE.rows().stream().map(row -> {
                                    Map<String, String> values =
                                            Flats.toCells(row).values();
                                    values.putAll(level);
                                    return COLUMNS.stream()
                                            .map(name -> values.containsKey(name) && name.matches(columns)
                                                    ? Double.toString(
                                                            scale * Double.parseDouble(values.get(name)) + offset)
                                                    : values.getOrDefault(name, ""))
                                            .collect(Collectors.joining(","));
                                }))
                        .toList());
    }

    private double errorAfterInitM(Path log) throws IOException {
        Path site = folder.resolve("site.yaml");
        Ran.succeeding("init", log, "--out", site);
        assertThat(Ran.succeeding("inspect", log, "--site", site).out()).contains("None of the usual mistakes");
        Path poses = folder.resolve("poses.csv");
        assertThat(Ran.succeeding("localize", "--site", site, "--set", ORIGIN, log, "--out", poses)
                        .err())
                .doesNotContain("left out");
        List<Pose> read = new ArrayList<>();
        Table.forEach(poses, cells -> read.add(Flats.toPose(cells, "r")));
        return Score.of(Comparison.of(read, DRIVE.truth().subList(400, 5000))).rmsM();
    }

    @Test
    void aSoundLogHasItsRatesListedAndNoWarning() throws IOException {
        assertThat(Ran.succeeding("inspect", log(COLUMNS, "", 1, 0), "--set", ORIGIN)
                        .out())
                .containsPattern("gyro +6,001 +20.0 Hz +300.0 s +0\n")
                .containsPattern("gnss +\\d+ +2.0 Hz +[\\d.]+ s +[12] +\\d\\d\\.\\d\\d s, from")
                .contains("None of the usual mistakes");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            time_s ; 1e3 ; 0 ; time_s={unit: ms}
            time_s ; 1e9 ; 0 ; time_s={unit: ns}
            gyro.* ; 57.29578 ; 0 ; gyro_z_radps={unit: deg/s}
            yaw_rate.* ; 57.29578 ; 0 ; yaw_rate_radps={unit: deg/s}
            gyro.* ; -1 ; 0 ; gyro_z_radps={scale: -1}
            yaw_rate.* ; -1 ; 0 ; yaw_rate_radps={scale: -1}
            (gyro|accel|mag)_[yz].* ; -1 ; 0 ; gyro.roll_pitch_yaw_deg=[180, 0, 0]
            accel.* ; -1 ; 0 ; accel_z_mps2={scale: -1}
            accel.* ; 0.102 ; 0 ; accel_z_mps2={unit: g}
            mag.* ; 0.01 ; 0 ; mag_x_ut={unit: gauss}
            mag.* ; 1e3 ; 0 ; mag_x_ut={unit: nT}
            speed.* ; 3.6 ; 0 ; speed_mps={unit: km/h}
            compass.* ; 1 ; 90 ; compass.yaw_deg=-
            compass.* ; -1 ; 90 ; compass_deg={scale: -1, offset:
            compass.* ; 0.0174533 ; 0 ; compass_deg={unit: rad
            """)
    void eachMistakeIsFoundAloneAndCured(String columns, double scale, double offset, String cure) throws IOException {
        Path log = log(COLUMNS, columns, scale, offset);
        String report = Ran.succeeding("inspect", log, "--set", ORIGIN).out();
        assertThat(report).containsOnlyOnce("Warning").contains(cure);
        Stream<String> settings = Pattern.compile("--set '(.*)'")
                .matcher(report)
                .results()
                .flatMap(found -> Stream.of("--set", found.group(1)));
        assertThat(Ran.succeeding(Stream.concat(Stream.of("inspect", log, "--set", ORIGIN), settings)
                                .toArray())
                        .out())
                .doesNotContain("Warning");
    }

    @Test
    void initMakesSenseOfASpreadsheetsOwnNamesAndUnits() throws IOException {
        List<String> header = List.of(
                "Timestamp",
                "Speed (m/s)",
                "yaw rate",
                "gx",
                "gy",
                "GZ",
                "acc_x",
                "acc_y",
                "acc_z",
                "Mag X [µT]",
                "mag.y",
                "mag_z_uT",
                "Latitude",
                "lng",
                "Heading");
        assertThat(errorAfterInitM(log(header, "time_s", 1e6, 0))).isLessThan(3);
        assertThat(folder.resolve("site.yaml"))
                .content(UTF_8)
                .contains("time_s: {from: \"timestamp\", unit: us}", "# The time of");
    }

    @Test
    void initTakesMountingsFromStaticTransformsAndKeepsAnEarlierFile() throws IOException {
        Path site = Files.writeString(folder.resolve("site.yaml"), "# mine");
        Ran.succeeding("init", "../connectors/src/test/resources/ros/zstd.mcap", "--out", site);
        assertThat(site)
                .content()
                .contains("position_m: [0, -0.25, 0.5]", "roll_pitch_yaw_deg: [90, 0, -90]", "position_m: [-0.5, 0, 1]")
                .doesNotContain("goal_pose\"");
        assertThat(folder.resolve("site.yaml.old")).hasContent("# mine");
    }

    @Test
    void aGzippedLogOnStandardInputIsConvertedAsItsFileIs() throws Exception {
        Path out = folder.resolve("piped.csv");
        Process process = Ran.process("256m", "convert", "-", "--out", out).start();
        try (OutputStream in = new GZIPOutputStream(process.getOutputStream())) {
            Files.copy(SmallSite.LOG, in);
        }
        assertThat(process.waitFor()).isZero();
        assertThat(out)
                .hasContent(
                        Ran.succeeding("convert", SmallSite.LOG, "--out", "-").out());
    }

    @Test
    void neitherTheSiteFileNorAMapIsOverwritten() throws IOException {
        Path markers = Files.writeString(folder.resolve("markers.csv"), "marker_id,x_m,y_m\n1,0,0\n");
        Path site = Files.writeString(folder.resolve("site.csv"), "markers: {map: markers.csv}");
        for (Path input : List.of(site, markers)) {
            assertThat(Ran.command("localize", "--site", site, SmallSite.LOG, "--out", input)
                            .err())
                    .contains("is also an input");
        }
    }

    @Test
    void aSurveyWithItsOwnNamesAndUnitsGivesTheSameMapAfterInit() throws IOException {
        List<String> lines = new ArrayList<>(List.of("t,X (m),Y (m),yaw,mx,my,mz"));
        Table.forEach(
                SmallSite.FOLDER.resolve("survey.csv"),
                row -> lines.add(DoubleStream.of(
                                50.0 * lines.size(),
                                row.number("x_m"),
                                row.number("y_m"),
                                Math.toDegrees(row.number("yaw_rad")),
                                row.number("mag_x_ut") / 100,
                                row.number("mag_y_ut") / 100,
                                row.number("mag_z_ut") / 100)
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(","))));
        Path survey = Files.write(folder.resolve("survey.csv"), lines);
        Path site = folder.resolve("site.yaml");
        Object[] build = {
            "map",
            "build",
            "--site",
            site,
            "--set=profiles.robot.magnetometer.position_m=[0.2, 0, 0]",
            survey,
            "--out",
            folder.resolve("floor.map")
        };

        assertThat(Ran.succeeding("init", log(COLUMNS, "mag.*", 1e3, 0), survey, "--out", site)
                        .out())
                .doesNotContain("survey.csv");

        assertThat(site).content().contains("unit: nT", "unit: gauss", "unit: ms", "unit: deg}");
        assertThat(Ran.succeeding(build).figure("Cross-validated error")).isLessThan(1);
        Files.writeString(site, Files.readString(site).replace("unit: deg}", "unit: rad}"));
        assertThat(Ran.command(build).err()).contains("only as degrees");
    }
}
