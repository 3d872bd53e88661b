package org.lodestream.survey;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.markermap.MapJoiner;
import org.lodestream.markermap.Marker;
import org.lodestream.records.Batch;
import org.lodestream.records.Origin;
import org.lodestream.records.Row;
import org.lodestream.records.Times;
import org.lodestream.records.TrackPoint;
import org.lodestream.simulator.MarkerCamera;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import org.lodestream.stage.Robot;
import org.lodestream.stage.fusion.FusionState;
import org.lodestream.stage.pipeline.Stages;
import org.lodestream.state.Codec;

@Tag("slow")
class MarkerSurveyTest {
    /** A corridor with a marker every 0.1 m, of which a few are near enough to be read at once. */
    private static List<Row> pastFiveThousandMarkers() {
        Random random = new Random(16);
        List<Row> rows = new ArrayList<>(List.of(Row.at(0)
                .set("fix_x_m", 0)
                .set("fix_y_m", 0)
                .set("fix_yaw_rad", 0)
                .build()));
        for (int step = 0; step <= 10_000; step++) {
            double timeS = step / 10.0;
            rows.add(Row.at(Times.toMicros(timeS))
                    .set("speed_mps", 0.52)
                    .set("yaw_rate_radps", 0.01)
                    .build());
            rows.addAll(new MarkerCamera(inView(timeS), random)
                    .frame(new TrackPoint(Times.toMicros(timeS), timeS / 2, 0, 0)));
        }
        return rows;
    }

    private static List<Marker> inView(double timeS) {
        return IntStream.range(0, 4)
                .map(i -> (int) (5 * timeS) + 25 + i)
                .mapToObj(id -> new Marker(
                        id,
                        new Vector3(id / 10.0, id % 2 == 0 ? 1 : -1, 0.3 + id % 3 / 10.0),
                        0,
                        Matrix3.rotation(Math.PI / 2, 0, -Math.PI / 2),
                        0))
                .toList();
    }

    @Test
    void stateStaysBoundedAmongFiveThousandMarkersAndTheyAreAllSurveyed() throws IOException {
        Site site = SiteFile.parse(
                "profiles: {p: {camera: {position_m: [0.25, 0, 0.3], use_rvec: false, max_markers: 16}}}",
                Path.of("site.yaml"));
        Robot robot = new Robot("a", site.profiles().get(0), pose -> {});
        List<Batch> log = List.of(new Batch("a", pastFiveThousandMarkers(), Origin.line("log", 0)));
        Stages stages = Stages.of(site);
        FusionState state = stages.fusion().newState();
        stages.reckon(robot, log).forEach(tick -> stages.fusion().step(state, tick, robot));
        // The covariance of 8 + 2 + 3 x 16 states is 27 KB.
        assertThat(Codec.of(FusionState::new).write(state)).hasSizeBetween(27_000, 33_000);

        MapJoiner.Result survey = MapJoiner.join(MarkerSurvey.submaps(site, robot, log));
        assertThat(survey.map().markers().size()).isBetween(4950, 5010);
        assertThat(survey.map().markers().values())
                .filteredOn(marker -> marker.id() % 100 == 0)
                .allMatch(marker -> Math.abs(marker.positionM().y() - 1) < 4 * marker.sigmaM());
    }
}
