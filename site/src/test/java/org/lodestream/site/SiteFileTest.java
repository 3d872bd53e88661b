package org.lodestream.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.layout.ColumnRule;
import org.lodestream.records.InputException;
import org.lodestream.records.Sensor;

class SiteFileTest {
    private static Site parse(String yaml, String... overrides) {
        return SiteFile.parse(yaml, Path.of("plant/site.yaml"), overrides);
    }

    @Test
    void anEmptyFileCoversEveryRobot() {
        Site site = parse("");
        assertThat(site.profileOf("anything")).isNotNull();
        assertThat(site.time().reorderDelayUs()).isEqualTo(200_000);
        assertThat(site.topics().readingsRetentionDays()).isEqualTo(90);
    }

    @Test
    void theFirstMatchingProfileWinsAndOnlyStarsAndQuestionMarksArePatterns() {
        Site site = parse("profiles:\n  one: {match: 'a.?'}\n  two: {match: [x, 'a.*']}");
        assertThat(site.profileOf("a.1").name()).isEqualTo("one");
        assertThat(site.profileOf("a.12").name()).isEqualTo("two");
        assertThat(site.profileOf("ab1")).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            profiles:~  p:~    drive:~      trak_m: 1  | :4: profiles.p.drive.trak_m is an unknown key
            profiles:~  p:~    drive:~      track_m: -1 | :4: profiles.p.drive.track_m must be a number from 0.01 to 10
            profiles:~  p:~    drive:~      max_rpm: 90 | :4: profiles.p.drive.max_rpm needs wheel_diameter_m
            output:~  format: xml                       | :2: output.format must be one of avro, json
            output:~  rate_hz: .nan                     | :2: output.rate_hz must be a number
            output:~  rate_hz: 1~  rate_hz: 2           | :3: "rate_hz" is given twice
            version: 4                                  | :1: version is newer
            topics:~  poses: lodestream.readings        | :2: topics.poses must differ
            time:~  reorder_delay_s: 5~  max_gap_s: 1   | :3: time.max_gap_s must be longer
            job: [1                                     | :1: not valid YAML
            """)
    void aFaultNamesItsLine(String yaml, String message) {
        assertThatThrownBy(() -> parse(yaml.replace('~', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("site.yaml" + message);
    }

    @Test
    void aPathIsRelativeToWhereItWasWritten() {
        assertThat(Path.of(parse("beacons: {map: a.map}").mapFiles().get("masts")))
                .isEqualTo(Path.of("plant/a.map").toAbsolutePath());
        assertThat(Path.of(parse("beacons: {map: a.map}", "beacons.map=b.map")
                        .mapFiles()
                        .get("masts")))
                .isEqualTo(Path.of("b.map").toAbsolutePath());
    }

    @Test
    void aBadOverrideNamesItself() {
        assertThatThrownBy(() -> parse("", "output.fromat=json"))
                .hasMessageStartingWith("--set output.fromat=json: output.fromat is an unknown key");
    }

    @Test
    void aFileSavedOnWindowsWithCapitalsAndADecimalCommaReadsAlike(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("site.yaml"),
                "# Größe\r\nProfiles:\r\n  Amr:\r\n    DRIVE:\r\n      Track_M:\u00a00,45\r\n",
                Charset.forName("windows-1252"));
        Profile profile = SiteFile.read(file, "profiles.amr.drive.slip_sigma=0.1")
                .profiles()
                .get(0);
        assertThat(List.of(
                        profile.name(),
                        profile.drive().trackM(),
                        profile.drive().slipSigma()))
                .containsExactly("Amr", 0.45, 0.1);
    }

    @Test
    void aColumnTakesANameAUnitAndAScale() {
        Site site = SiteFile.parse(
                "logs: {mine: {columns: {time_s: Stamp, mag_x_ut: {from: BX, unit: gauss, scale: -1}}}}", Path.of("s"));
        assertThat(site.logs().layouts().get(0).columns())
                .containsExactly(new ColumnRule("time_s", "stamp", 1, 0), new ColumnRule("mag_x_ut", "bx", -100, 0));
        assertThatThrownBy(() -> SiteFile.parse("logs: {mine: {columns: {time_s: {unit: gauss}}}}", Path.of("s")))
                .hasMessageContaining("s:1: logs.mine.columns.time_s.unit must be one of s, ms, us, ns");
    }

    @Test
    void anExtensionGetsItsSectionsItsSwitchItsDelayAndItsMapOnEachLevel() {
        Site site = parse(
                "{version: 2, profiles: {p: {aids: [], beacon: {sigma_m: 3, time_offset_s: -0.25}}, q: {}}, beacons: {noise_m: 2}, levels: {up: {masts: a.csv}, down: {masts: {map: b.csv}}}}");
        Profile profile = site.profiles().get(0);
        assertThat(profile.settings(BeaconExtension.Receiver.class).sigmaM()).isEqualTo(3);
        assertThat(profile.timeOffsetUs(Sensor.GNSS)).isEqualTo(-250_000);
        assertThat(profile.aids()).isEmpty();
        assertThat(site.profiles().get(1).aids()).contains("beacon");
        assertThat(site.on("up").settings(Double.class)).isEqualTo(2);
        assertThat(site.on("up").mapFiles().get("masts")).endsWith("a.csv");
        assertThat(site.on("down").mapFiles().get("masts")).endsWith("b.csv");
        assertThatThrownBy(() -> parse("{version: 2, beacons: {map: a.csv}, levels: {up: {}}}"))
                .hasMessageContaining("beacons.map");
    }
}
