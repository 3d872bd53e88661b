package org.lodestream.tune;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.files.Logs;
import org.lodestream.files.Tables;
import org.lodestream.inspect.FaultyDrive;
import org.lodestream.site.SiteText;

class CuresTest {
    @ParameterizedTest
    @ValueSource(doubles = {1.4, -1.4})
    void rangesAloneShowTheSignOfAWheelbase(double statedM, @TempDir Path folder) throws IOException {
        double[][] anchorsM = {{-20, -40}, {120, -40}, {120, 100}, {-20, 100}};
        Files.writeString(
                folder.resolve("anchors.csv"), "anchor_id,x_m,y_m\n0,-20,-40\n1,120,-40\n2,120,100\n3,-20,100\n");
        FaultyDrive drive = FaultyDrive.winding(2);
        Path log = drive.log(folder.resolve("drive"), "speed_mps,steering_rad,anchor_id,range_m", t -> {
            int id = (int) Math.round(10 * t) % 4;
            double speedMps = drive.speedMps.applyAsDouble(t);
            double rangeM =
                    Math.hypot(drive.at(t).xM() - anchorsM[id][0], drive.at(t).yM() - anchorsM[id][1]);
            return speedMps + "," + Math.atan(-1.4 * drive.turnRadps.applyAsDouble(t) / speedMps) + "," + id + ","
                    + (rangeM + drive.noise(0.1));
        });
        SiteText stated = new SiteText(
                "version: 3\nranging: {anchors: anchors.csv}\nprofiles:\n  truck:\n    drive:\n      steering:\n        wheelbase_m: "
                        + statedM + "\n",
                folder.resolve("site.yaml"),
                List.of());

        Cures cures = new Cures(stated, List.of(log), Logs.DEFAULT_ROBOT, site -> Tables.PLAIN);

        assertThat(cures.text().site().profiles().get(0).drive().steering().wheelbaseM())
                .isEqualTo(-1.4);
        assertThat(cures.findings()).hasSize(statedM > 0 ? 1 : 0);
    }
}
