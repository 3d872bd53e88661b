package org.lodestream.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Estimate;
import org.lodestream.records.Estimates;

class SiteFrameTest {
    @Test
    void aMinuteOfArcIsAsLongAsTheEllipsoidSays() {
        // At the equator the meridian's radius is a (1 - e²), and the parallel's is a.
        Vector3 siteM = new SiteFrame(0, 10, 100).toSiteM(1 / 60.0, 10 + 1 / 60.0, 130);
        assertThat(siteM.minus(new Vector3(1855.325, 1842.905, 30)).norm()).isLessThan(0.002);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "48, 6", "-17, 180", "-17, -180", "89.9999, 45"})
    void thereIsNoSeamAtAZoneEdgeTheEquatorTheDateLineOrAPole(double latDeg, double lonDeg) {
        SiteFrame frame = new SiteFrame(latDeg, lonDeg, 5);
        Random random = new Random(1);
        for (int trial = 0; trial < 100; trial++) {
            Vector3 siteM = new Vector3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                    .times(trial * trial / 10.0);
            Estimates earth = new Estimates();
            frame.describe(siteM, earth);
            assertThat(earth.get(Estimate.LON_DEG)).isBetween(-180.0, 180.0);
            assertThat(frame.toSiteM(
                                    earth.get(Estimate.LAT_DEG), earth.get(Estimate.LON_DEG), earth.get(Estimate.ALT_M))
                            .minus(siteM)
                            .norm())
                    .isLessThan(1e-6);
        }
    }

    @Test
    void anOriginNeedsBothCoordinates() {
        assertThatThrownBy(() -> SiteFile.parse("\norigin:\n  lat_deg: 1", Path.of("s.yaml")))
                .hasMessage("s.yaml:2: origin.lon_deg is missing");
    }
}
