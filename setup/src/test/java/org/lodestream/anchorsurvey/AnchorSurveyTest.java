package org.lodestream.anchorsurvey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lodestream.aid.range.RangeAnchor;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Batch;
import org.lodestream.records.InputException;
import org.lodestream.records.Origin;
import org.lodestream.records.Row;
import org.lodestream.records.TrackPoint;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Forklifts;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import org.lodestream.sitemaps.SiteMaps;
import org.lodestream.survey.DriveLog;

/** Simulated forklifts on their errands, with racks and loads in the way of the anchors. */
class AnchorSurveyTest {
    private static final Forklifts SCENARIO = new Forklifts(2);
    private static final Map<Integer, Vector3> REAL_M = SCENARIO.anchorsM();
    private static final Drive FIRST = SCENARIO.robot(1, 240);
    private static final Drive SECOND = SCENARIO.robot(2, 240);

    private static DriveLog log(Drive drive, List<Row> rows) {
        return new DriveLog(
                Path.of("day"), drive.robotId(), List.of(new Batch(drive.robotId(), rows, Origin.line("log", 1))));
    }

    private static AnchorSurvey survey(Map<Integer, Vector3> tapedM, double heightM, DriveLog... logs) {
        return survey(SCENARIO.siteFile(), tapedM, heightM, logs);
    }

    private static AnchorSurvey survey(
            String siteFile, Map<Integer, Vector3> tapedM, double heightM, DriveLog... logs) {
        Site site = SiteFile.parse(siteFile, Path.of("site.yaml"), "origin={lat_deg: 0, lon_deg: 0}");
        Map<Integer, RangeAnchor> taped = new TreeMap<>();
        tapedM.forEach((id, atM) -> taped.put(id, new RangeAnchor(id, atM, 0.02, 0.02)));
        return AnchorSurvey.of(site, SiteMaps.NONE, List.of(logs), taped, heightM, pose -> {});
    }

    private static void assertOnSite(AnchorSurvey survey, double withinM) {
        assertThat(survey.onSite()).isTrue();
        assertThat(survey.map().anchors()).containsOnlyKeys(REAL_M.keySet());
        survey.map().anchors().forEach((id, anchor) -> {
            Vector3 offM = anchor.positionM().minus(REAL_M.get(id));
            assertThat(Math.hypot(offM.x(), offM.y()))
                    .as("anchor %d", id)
                    .isLessThan(withinM)
                    .isLessThan(4 * anchor.sigmaM());
            assertThat(anchor.sigmaM()).isLessThan(withinM);
        });
    }

    @Test
    void tapedPointsOfOneDriveTieBothToTheSite() {
        AnchorSurvey survey =
                survey(Map.of(), Double.NaN, log(SECOND, SECOND.rows()), log(FIRST, FIRST.rowsWithTapedPoints()));
        assertOnSite(survey, 0.4);
        assertThat(survey.map().anchors().values().stream()
                        .mapToDouble(anchor -> anchor.positionM().z())
                        .average()
                        .orElseThrow())
                .isCloseTo(5, within(0.5));
        assertThat(survey.warnings()).isEmpty();
    }

    @Test
    void tapedAnchorsTieItAndAWrongOneIsNamed() {
        Map<Integer, Vector3> tapedM = Map.of(
                1,
                REAL_M.get(1),
                3,
                REAL_M.get(3),
                7,
                REAL_M.get(7),
                6,
                REAL_M.get(6).plus(new Vector3(2, 0, 0)));
        AnchorSurvey survey = survey(tapedM, 5, log(FIRST, FIRST.rows()));
        assertOnSite(survey, 0.4);
        assertThat(survey.warnings()).singleElement().asString().contains("Anchor 6 is", "from where it was taped");
    }

    @Test
    void aLayoutThatAWrongWheelbaseMirrorsIsRefusedOrDoubted() {
        String site = SCENARIO.siteFile().replace("    drive:", "    gyro: {enabled: false}\n    drive:");
        Map<Integer, Vector3> threeM = Map.of(1, REAL_M.get(1), 3, REAL_M.get(3), 7, REAL_M.get(7));
        assertThatThrownBy(() ->
                        survey(site.replace("wheelbase_m: -", "wheelbase_m: "), threeM, 5, log(FIRST, FIRST.rows())))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("mirror image", "wheelbase_m");
        assertThat(survey(site.replaceFirst("wheelbase_m: \\S+", ""), Map.of(), 5, log(FIRST, FIRST.rows()))
                        .warnings())
                .anyMatch(warning -> warning.contains("The layout is mirrored if"));
    }

    @Test
    void anotherAidTiesIt() {
        Random random = new Random(1);
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < FIRST.rows().size(); i++) {
            rows.add(FIRST.rows().get(i));
            TrackPoint at = FIRST.truth().get(i);
            if (i % 20 == 0) {
                rows.add(Row.at(at.timeUs())
                        .set("lat_deg", (at.yM() + 0.05 * random.nextGaussian()) / 110_574)
                        .set("lon_deg", (at.xM() + 0.05 * random.nextGaussian()) / 111_319)
                        .set("gnss_sigma_m", 0.1)
                        .build());
            }
        }
        assertOnSite(survey(Map.of(), 5, log(FIRST, rows)), 0.4);
    }

    @Test
    void withNoTieTheFrameStartsWhereTheDriveDoes() {
        AnchorSurvey survey = survey(Map.of(), 5, log(FIRST, FIRST.rows()));
        TrackPoint start = FIRST.truth().get(0);
        assertThat(survey.onSite()).isFalse();
        survey.map().anchors().forEach((id, anchor) -> {
            Vector3 offM = REAL_M.get(id)
                    .minus(new Vector3(start.xM(), start.yM(), 0))
                    .yawed(-start.yawRad())
                    .minus(anchor.positionM());
            assertThat(offM.norm()).isLessThan(1.5).isLessThan(4 * anchor.sigmaM());
        });
    }

    @Test
    void aStraightDrivePlacesNoAnchor() {
        List<Row> rows = IntStream.range(0, 200)
                .mapToObj(i -> Row.at(100_000L * i)
                        .set("speed_mps", 1)
                        .set("steering_rad", 0)
                        .set("anchor_id", 1)
                        .set("range_m", Math.hypot(10 - i / 10.0, 6))
                        .build())
                .toList();
        assertThatThrownBy(() -> survey(Map.of(), 2.2, log(FIRST, rows)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("with turns");
    }
}
