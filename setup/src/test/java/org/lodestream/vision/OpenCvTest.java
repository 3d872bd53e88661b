package org.lodestream.vision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.files.Table;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Rotations;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Cells;

/** Compares the detector with OpenCV itself, on pictures that OpenCV draws. */
@Tag("slow")
class OpenCvTest {
    @TempDir
    private Path folder;

    private List<MarkerDetector.Found> detect(String dictionary, String calibration, String picture) {
        return new MarkerDetector(
                        MarkerDictionary.named(dictionary), 0.15, CameraCalibration.read(folder.resolve(calibration)))
                .detect(folder.resolve(picture));
    }

    private void draw(String dictionary) throws Exception {
        String python = System.getenv("OPENCV_PYTHON");
        Assumptions.assumeTrue(
                python != null || Boolean.getBoolean("lodestream.noSkips"),
                "skipped: OPENCV_PYTHON does not name a Python that has OpenCV");
        Process process = new ProcessBuilder(python, "src/test/resources/opencv/draw.py", dictionary, folder.toString())
                .redirectErrorStream(true)
                .start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(said).isZero();
    }

    private List<Cells> rows(String name) {
        List<Cells> rows = new ArrayList<>();
        Table.forEach(folder.resolve(name), rows::add);
        return rows;
    }

    private static Matrix3 rotation(Cells row) {
        return Rotations.toMatrix(
                new Vector3(row.number("rvec_x_rad"), row.number("rvec_y_rad"), row.number("rvec_z_rad")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "4X4_50",
                "4X4_1000",
                "5X5_100",
                "5X5_1000",
                "6X6_250",
                "7X7_1000",
                "ARUCO_ORIGINAL",
                "ARUCO_MIP_36H12",
                "APRILTAG_16H5",
                "APRILTAG_25H9",
                "APRILTAG_36H10",
                "APRILTAG_36H11"
            })
    void idsCornersAndPosesAreOpenCvsInGreyAndInColour(String dictionary) throws Exception {
        draw(dictionary);
        List<Cells> expected = rows("opencv.csv");
        List<MarkerDetector.Found> seen = detect(dictionary, "camera.yml", "grey.png");
        assertThat(detect(dictionary, "camera.xml", "colour.png")).isEqualTo(seen);
        assertThat(seen).hasSize(12).zipSatisfy(expected, (ours, theirs) -> {
            assertThat(Integer.toString(ours.id())).isEqualTo(theirs.text("marker_id"));
            for (int k = 0; k < 8; k++) {
                assertThat(ours.cornersPx().get(k))
                        .isCloseTo(
                                theirs.number("corner_" + (k / 2 + 1) + (k % 2 == 0 ? "_x_px" : "_y_px")), within(1.0));
            }
            assertThat(ours.tvecM().z() / theirs.number("tvec_z_m")).isCloseTo(1, within(0.015));
            assertThat(Rotations.between(Rotations.toMatrix(ours.rvecRad()), rotation(theirs))
                            .norm())
                    .isLessThan(0.05);
        });
    }
}
