package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.AffineTransform;
import java.awt.image.AffineTransformOp;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lodestream.files.Table;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Rotations;
import org.lodestream.geometry.Vector3;
import org.lodestream.markermap.Marker;
import org.lodestream.markermap.MarkerMap;
import org.lodestream.records.Cells;
import org.lodestream.simulator.MarkerCourse;

class MarkersCommandsTest {
    private static final String ROS =
            "camera_matrix:\n  rows: 3\n  data: [2000, 0, 500, 0, 2000, 700, 0, 0, 1]\ndistortion_model: plumb_bob\ndistortion_coefficients:\n  data: [0, 0, 0, 0, 0]\n";

    @TempDir
    private Path folder;

    private List<Cells> rows(Path file) {
        List<Cells> rows = new ArrayList<>();
        Table.forEach(file, rows::add);
        return rows;
    }

    /** At 127 dots an inch, a pixel is 0.2 mm: the page as a camera of 2,000 px focal length sees it from 0.4 m. */
    @Test
    void aPrintedSheetIsDetectedInEachFrameOfAFolder() throws IOException {
        String dictionary = "DICT_5X5_1000";
        Path sheet = folder.resolve("sheet.pdf");
        Ran.succeeding(
                "markers", "print", "--dictionary", dictionary, "--ids", "3-5,49", "--side", 0.05, "--out", sheet);
        try (PDDocument document = Loader.loadPDF(sheet.toFile())) {
            BufferedImage page = new PDFRenderer(document).renderImageWithDPI(0, 127);
            ImageIO.write(page, "png", folder.resolve("f9.png").toFile());
            ImageIO.write(
                    new AffineTransformOp(
                                    AffineTransform.getQuadrantRotateInstance(
                                            2, page.getWidth() / 2.0, page.getHeight() / 2.0),
                                    null)
                            .filter(page, null),
                    "png",
                    folder.resolve("f10.png").toFile());
        }
        Path seen = folder.resolve("seen.csv");
        Ran.succeeding(
                "markers",
                "detect",
                "--dictionary",
                dictionary,
                "--side",
                0.05,
                "--calibration",
                Files.writeString(folder.resolve("camera.yaml"), ROS),
                "--corners",
                "--fps",
                2,
                folder,
                "--out",
                seen);

        assertThat(rows(seen))
                .map(row -> row.text("marker_id"))
                .containsExactly("3", "4", "5", "49", "3", "4", "5", "49");
        assertThat(rows(seen)).allSatisfy(row -> {
            Matrix3 markerToCamera = Rotations.toMatrix(
                    new Vector3(row.number("rvec_x_rad"), row.number("rvec_y_rad"), row.number("rvec_z_rad")));
            assertThat(row.number("corner_3_x_px") - row.number("corner_1_x_px"))
                    .isCloseTo(row.timeUs() == 0 ? 250 : -250, within(2.0));
            assertThat(row.number("corner_3_y_px") - row.number("corner_1_y_px"))
                    .isCloseTo(row.timeUs() == 0 ? 250 : -250, within(2.0));
            assertThat(row.number("tvec_z_m")).isCloseTo(0.4, within(0.003));
            assertThat(markerToCamera.row2().z()).isLessThan(-0.99);
            assertThat(markerToCamera.row0().x()).isCloseTo(row.timeUs() == 0 ? 1 : -1, within(0.01));
        });
    }

    @Test
    void aFisheyeAndAMarkerTooLargeForThePaperAreRefused() throws IOException {
        Path fisheye = Files.writeString(folder.resolve("camera.yaml"), ROS.replace("plumb_bob", "equidistant"));
        assertThat(Ran.command("markers", "detect", "--side", 0.1, "--calibration", fisheye, "a.png", "--out", "-")
                        .err())
                .contains("rectify the frames");
        assertThat(Ran.command("markers", "print", "--side", 0.2, "--ids", 1, "--out", folder.resolve("a.pdf"))
                        .err())
                .contains("do not fit on a4");
    }

    @Test
    void aSurveyOfThreeRobotsGivesTheMarkersWithinTheirSigmas() throws IOException {
        Path sim = folder.resolve("sim");
        Path map = folder.resolve("markers.csv");
        Ran.succeeding("simulate", "--scenario", "markers", "--robots", 3, "--out", sim);
        Ran.succeeding(
                "markers",
                "survey",
                "--site",
                sim.resolve("site.yaml"),
                sim.resolve("start.csv"),
                sim.resolve("log.csv"),
                "--out",
                map);
        List<Marker> truth = new MarkerCourse(1).markers();
        assertThat(MarkerMap.read(map).markers().values())
                .hasSizeGreaterThan(15)
                .allSatisfy(marker -> {
                    Marker real = truth.get(marker.id());
                    assertThat(marker.positionM().minus(real.positionM()).norm())
                            .isLessThan(0.1)
                            .isLessThan(3 * marker.sigmaM());
                    assertThat(Rotations.between(marker.markerToSite(), real.markerToSite())
                                    .norm())
                            .isLessThan(0.08);
                });
    }
}
