package org.lodestream.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.aid.magnetic.MagneticSettings;
import org.lodestream.files.Logs;
import org.lodestream.flat.Flats;
import org.lodestream.magneticmap.MapBuilder;
import org.lodestream.records.Sensor;
import org.lodestream.records.Track;
import org.lodestream.records.TrackPoint;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Script;
import org.lodestream.simulator.Simulation;
import org.lodestream.simulator.Warehouse;
import org.lodestream.site.Site;
import org.lodestream.survey.SurveyFiles;

/** A simulated outdoor robot whose log is saved with one mistake or another. */
class DiagnosisTest {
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

    private double errorM(Path log, String site) {
        LogFiles files = new LogFiles(log);
        assertThat(files.diagnose(LogFiles.site(site)).findings()).isEmpty();
        Track track = new Track(files.localize(site, false, ORIGIN).stream()
                .map(pose -> new TrackPoint(pose.timeUs(), pose.xM(), pose.yM(), pose.yawRad()))
                .toList());
        assertThat(files.notes).noneMatch(note -> note.contains("left out"));
        return Math.sqrt(DRIVE.truth().subList(400, 5000).stream()
                .mapToDouble(truth -> {
                    TrackPoint at = track.at(truth.timeUs(), 150_000);
                    return Math.pow(at.xM() - truth.xM(), 2) + Math.pow(at.yM() - truth.yM(), 2);
                })
                .average()
                .orElseThrow());
    }

    @Test
    void aSoundLogHasItsRatesListedAndNoWarning() throws IOException {
        assertThat(new LogFiles(log(COLUMNS, "", 1, 0)).report(LogFiles.site("", ORIGIN)))
                .containsPattern("gyro +6,001 +20.0 Hz +300.0 s +0\n")
                .containsPattern("gnss +\\d+ +2.0 Hz +[\\d.]+ s +[12] +\\d\\d\\.\\d\\d s, from")
                .doesNotContain("Warning");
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
        LogFiles files = new LogFiles(log(COLUMNS, columns, scale, offset));

        List<Finding> findings = files.diagnose(LogFiles.site("", ORIGIN)).findings();

        assertThat(findings).hasSize(1);
        assertThat(findings.get(0).cure()).map(Setting::asOption).anyMatch(option -> option.contains(cure));
        assertThat(files.diagnose(LogFiles.site("", findings.get(0).cure(), ORIGIN))
                        .findings())
                .isEmpty();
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
        Path log = log(header, "time_s", 1e6, 0);
        String site = new LogFiles(log).draft().text();

        assertThat(errorM(log, site)).isLessThan(3);
        assertThat(site).contains("time_s: {from: \"timestamp\", unit: us}", "# The time of");
    }

    @Test
    void aSurveyWithItsOwnNamesAndUnitsGivesTheSameMapAfterInit() throws IOException {
        List<String> lines = new ArrayList<>(List.of("t,X (m),Y (m),yaw,mx,my,mz"));
        new Simulation(11, new Warehouse(11, 2, 2))
                .survey().surveyRows().stream()
                        .map(Flats::toCells)
                        .forEach(row -> lines.add(DoubleStream.of(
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
        LogFiles files = new LogFiles(log(COLUMNS, "mag.*", 1e3, 0), survey);

        Drafting draft = files.draft();

        assertThat(files.nextStep(draft)).doesNotContain(survey.toString());
        assertThat(draft.text()).contains("unit: nT", "unit: gauss", "unit: ms", "unit: deg}");
        assertThat(build(survey, draft.text()).crossValidatedUt()).isLessThan(1);
        assertThatThrownBy(() -> build(survey, draft.text().replace("unit: deg}", "unit: rad}")))
                .hasMessageContaining("only as degrees");
    }

    private static MapBuilder.Result build(Path survey, String text) {
        Site site = LogFiles.site(text, "profiles.robot.magnetometer.position_m=[0.2, 0, 0]");
        return MapBuilder.build(
                new SurveyFiles(site, new LogFiles(survey).tables(site), Logs.DEFAULT_ROBOT)
                        .read(List.of(survey), List.of(), (file, logs) -> {}),
                site.settings(MagneticSettings.class).resolution(),
                share -> {});
    }
}
