package org.lodestream.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lodestream.records.Angles;
import org.lodestream.records.Batch;
import org.lodestream.records.InputException;
import org.lodestream.records.Origin;
import org.lodestream.records.Row;
import org.lodestream.records.Track;
import org.lodestream.records.TrackPoint;
import org.lodestream.simulator.Drive;
import org.lodestream.simulator.Script;
import org.lodestream.simulator.Simulation;
import org.lodestream.simulator.Warehouse;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import org.lodestream.stage.Robot;

class SurveyPathTest {
    private static final Site SITE = SiteFile.parse(Simulation.SITE_FILE, Path.of("site.yaml"));
    private static final Drive DRIVE = new Simulation(5, new Warehouse(5, 3, 3)).robot(3, Script.of(120));

    /** A measured point, with no heading, every 10 s. One of them is off by the given distance. */
    private static List<TrackPoint> adjust(double mistakeM) {
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < DRIVE.rows().size(); i++) {
            TrackPoint truth = DRIVE.truth().get(i);
            if (i % 200 == 0) {
                rows.add(Row.at(truth.timeUs())
                        .set("fix_x_m", truth.xM() + (i == 1200 ? mistakeM : 0))
                        .set("fix_y_m", truth.yM())
                        .set("fix_sigma_m", 0.02)
                        .build());
            }
            rows.add(DRIVE.rows().get(i));
        }
        return SurveyPath.adjust(
                SITE,
                new Robot("amr-03", SITE.profiles().get(0), pose -> {}),
                List.of(new Batch("amr-03", rows, Origin.line("survey", 0))));
    }

    @Test
    void thePathBetweenMeasuredPointsIsGoodToCentimetres() {
        Track truth = new Track(DRIVE.truth());
        assertThat(adjust(0)).hasSize(1201).allSatisfy(point -> {
            TrackPoint real = truth.at(point.timeUs(), 0);
            assertThat(Math.hypot(point.xM() - real.xM(), point.yM() - real.yM()))
                    .isLessThan(0.08);
            assertThat(Math.abs(Angles.wrap(point.yawRad() - real.yawRad()))).isLessThan(0.03);
        });
    }

    @Test
    void aMistypedPointIsNamed() {
        assertThatThrownBy(() -> adjust(10))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("1735689660.000000 s");
    }
}
