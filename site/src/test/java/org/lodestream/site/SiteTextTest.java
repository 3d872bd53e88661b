package org.lodestream.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.geometry.Vector3;

class SiteTextTest {
    private static final List<String> KEY = List.of("profiles", "a.b", "beacon", "position_m");

    private static SiteText text(String yaml) {
        return new SiteText(yaml.replace("|", "\n"), Path.of("/site/site.yaml"), List.of());
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
        ""; "profiles:|  a.b:|    beacon:|      position_m: [1, 2, 3]|"
        "# 🤖 only a comment"; "# 🤖 only a comment|profiles:|  a.b:|    beacon:|      position_m: [1, 2, 3]|"
        "# 🤖|profiles:|    a.b: # mine|# end|"; "# 🤖|profiles:|    a.b: # mine|      beacon:|        position_m: [1, 2, 3]|# end|"
        "profiles: {a.b: {}}"; "profiles: {a.b: {beacon: {position_m: [1, 2, 3]}}}"
        "profiles: {a.b: , c: {}}"; "profiles: {a.b: {beacon: {position_m: [1, 2, 3]}} , c: {}}"
        "profiles:| a.b:|  BEACON: {sigma_m: 1} # x|"; "profiles:| a.b:|  BEACON: {sigma_m: 1, position_m: [1, 2, 3]} # x|"
        "profiles:| a.b:|  beacon:|   sigma_m: 1 # x||  # y|  model: planar"; "profiles:| a.b:|  beacon:|   sigma_m: 1 # x|   position_m: [1, 2, 3]||  # y|  model: planar"
        "profiles:| a.b:|  beacon:|   position_m: [0,0,0] # x|"; "profiles:| a.b:|  beacon:|   position_m: [1, 2, 3] # x|"
        "profiles:| a.b:|  beacon:|   position_m:|   - 0|   - 0|   - 0|version: 2"; "profiles:| a.b:|  beacon:|   position_m: [1, 2, 3]|version: 2"
        """)
    void aValueIsSetAndAllElseStaysAsWritten(String before, String after) {
        SiteText changed = text(before).with(KEY, "[1, 2, 3]");

        assertThat(changed.yaml()).isEqualTo(text(after).yaml());
        assertThat(changed.site()
                        .profiles()
                        .get(0)
                        .settings(BeaconExtension.Receiver.class)
                        .antennaM())
                .isEqualTo(new Vector3(1, 2, 3));
    }

    @Test
    void windowsLineEndsAreKept() {
        assertThat(text("version: 2\r\n")
                        .with(List.of("beacons", "noise_m"), "2")
                        .yaml())
                .isEqualTo("version: 2\r\nbeacons:\r\n  noise_m: 2\r\n");
    }

    @Test
    void aSectionThatTwoProfilesShareIsRefused() {
        assertThatThrownBy(() -> text("profiles:| c:|  beacon: &g {sigma_m: 1}| a.b:|  beacon: *g")
                        .with(KEY, "[1, 2, 3]"))
                .hasMessageContaining("site.yaml:5")
                .hasMessageContaining("alias");
    }

    @Test
    void aSectionThatEndsInAnAliasGetsItsOwnKey() {
        String yaml = "profiles:| c:|  beacon:|   sigma_m: &s 1| a.b:|  beacon:|   sigma_m: *s|";

        assertThat(text(yaml).with(KEY, "[1, 2, 3]")).isEqualTo(text(yaml + "   position_m: [1, 2, 3]|"));
    }

    @Test
    void aFileInAnotherFolderStillFindsItsMap() {
        SiteText moved = text("beacons: {map: it's.map}").movedTo(Path.of("/site/tuned/site.yaml"));

        assertThat(moved.yaml()).isEqualTo("beacons: {map: '../it''s.map'}");
        assertThat(SiteFile.parse(moved.yaml(), moved.file()).mapFiles())
                .isEqualTo(text("beacons: {map: it's.map}").site().mapFiles());
    }
}
