package org.lodestream.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.flat.FlatJson;
import org.lodestream.records.Cells;
import org.lodestream.site.MqttSettings;
import org.lodestream.site.SiteFile;

class VdaReadingsTest {
    private static final String STAMP = "'timestamp':'2020-01-01T00:00:00Z',";
    private static final String DRIVING = "'velocity':{'vx':1}";

    private final List<String> notes = new ArrayList<>();
    private VdaReadings vda = reader("");

    private static MqttSettings.Vda5050 settings(int siteVersion, String keys) {
        return SiteFile.parse(
                        "{version: " + siteVersion + ", mqtt: {vda5050: {manufacturer: acme" + keys + "}}}",
                        Path.of("site.yaml"))
                .mqtt()
                .vda5050();
    }

    private VdaReadings reader(String keys, String... levels) {
        return new VdaReadings(settings(3, keys), List.of(levels), notes::add);
    }

    private Cells take(RobotTopic topic, String fields, boolean retained) {
        byte[] row = vda.reading(
                topic,
                "a",
                new Message("", ("{" + fields + "}").replace('\'', '"').getBytes(UTF_8), 0, retained));
        return row == null ? null : FlatJson.parse(row, 1).get(0);
    }

    private Cells visualization(String fields) {
        return take(vda.visualization, fields, false);
    }

    private static String position(String mapId, boolean initialized) {
        return "'agvPosition':{'x':1,'y':2,'theta':0,'deviationRange':2.448,'mapId':'" + mapId
                + "','positionInitialized':" + initialized + "}";
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1||uagv/v2/acme/ROBOT/visualization",
                "2||uagv/v2/acme/ROBOT/visualization",
                "3||lodestream/v2/acme/ROBOT/visualization",
                "3|, version: 3.0.0|lodestream/v3/acme/ROBOT/visualization",
                "3|, pose_topic: uagv/v2/acme/ROBOT/visualization|uagv/v2/acme/ROBOT/visualization"
            })
    void onlyAReleasedSiteFileSharesTheVehiclesTopicByDefault(int siteVersion, String keys, String topic) {
        assertThat(settings(siteVersion, keys == null ? "" : keys).poseTopic()).isEqualTo(topic);
    }

    @Test
    void posesCannotGoToATopicFromWhichTheyWouldComeBackAsReadings() {
        assertThatThrownBy(() -> settings(3, ", pose_topic: uagv/v2/acme/ROBOT/state"))
                .hasMessageContaining("must differ");
    }

    @Test
    void aMessageWithNoTimestampIsOnTheVehiclesClock() {
        long stateUs = take(vda.state, STAMP + DRIVING, false).timeUs();
        long firstUs = visualization(DRIVING).timeUs();

        assertThat(firstUs)
                .isBetween(stateUs, stateUs + 3_600_000_000L)
                .isLessThan(visualization(DRIVING).timeUs());
    }

    @Test
    void aVehiclesPositionIsAFixOnlyWhereAskedAndWhenItIsLocalizedOnOurMap() {
        assertThat(visualization(position("site", true))).isNull();
        vda = reader(", position_sigma_m: 0.1", "ground");

        Cells fix = visualization(position("ground", true));
        assertThat(fix.text("fix_level")).isEqualTo("ground");
        assertThat(fix.number("fix_sigma_m")).isCloseTo(1, within(0.001));
        assertThat(visualization(position("ground", false))).isNull();
        assertThat(visualization(STAMP + DRIVING + "," + position("yard", true)).values())
                .containsOnlyKeys("time_s", "speed_mps");
        assertThat(notes).singleElement().asString().contains("\"yard\"", "no level");
    }

    @Test
    void anOperatorsPoseIsRefusedWhenItIsRetainedIncompleteOrOnAnotherMap() {
        String order =
                "'instantActions':[{'actionType':'initPosition','actionParameters':[{'key':'x','value':1},{'key':'y','value':2},"
                        + "{'key':'theta','value':0},{'key':'mapId','value':'site'}]}]";

        assertThat(take(vda.instantActions, order, false).values())
                .containsOnlyKeys("fix_x_m", "fix_y_m", "fix_yaw_rad");
        assertThat(take(vda.instantActions, order.replace("initPosition", "startPause"), false))
                .isNull();
        assertThatThrownBy(() -> take(vda.instantActions, order, true)).hasMessageContaining("retained");
        assertThatThrownBy(() -> take(vda.instantActions, order.replace("'y'", "'z'"), false))
                .hasMessage("initPosition.y is not a number");
        assertThatThrownBy(() -> take(vda.instantActions, order.replace("site", "yard"), false))
                .hasMessageContaining("map_id");
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 1"})
    void aVelocityEveryThirtySecondsIsNamedOnceIfTheVehicleDrives(int speedMps, int warnings) {
        for (int i = 0; i < 10; i++) {
            take(
                    vda.state,
                    "'timestamp':'2020-01-01T00:0%d:%d0Z','velocity':{'vx':%d}".formatted(i / 2, i % 2 * 3, speedMps),
                    false);
        }

        assertThat(notes).hasSize(warnings).allMatch(note -> note.contains("30 s") && note.contains("visualization"));
    }

    @Test
    void aBadTimestampIsRefusedOnlyWhereItCostsAReading() {
        assertThat(visualization("'timestamp':'noon'," + position("site", true)))
                .isNull();
        assertThatThrownBy(() -> visualization("'timestamp':'noon'," + DRIVING)).hasMessageContaining("noon");
    }
}
