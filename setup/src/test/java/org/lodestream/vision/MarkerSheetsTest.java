package org.lodestream.vision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import boofcv.struct.calib.CameraPinholeBrown;
import java.awt.geom.AffineTransform;
import java.awt.image.AffineTransformOp;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Rotations;

class MarkerSheetsTest {
    private static final CameraPinholeBrown CAMERA =
            new CameraPinholeBrown(2000, 2000, 0, 500, 700, 0, 0).fsetRadial(0, 0, 0);

    @TempDir
    private Path folder;

    /** At 127 dots an inch, a pixel is 0.2 mm: the page as a camera of 2,000 px focal length sees it from 0.4 m. */
    @ParameterizedTest
    @ValueSource(strings = {"4X4_50", "RELEASE1_4X4_50", "DICT_5X5_1000", "7x7_250", "APRILTAG_36h11"})
    void printedMarkersAreFoundAtTheirTrueSizeUprightAndUpsideDown(String name) throws IOException {
        MarkerDictionary dictionary = MarkerDictionary.named(name);
        ByteArrayOutputStream sheet = new ByteArrayOutputStream();
        MarkerSheets.write(dictionary, List.of(3, 4, 5, 49), 0.05, MarkerSheets.Paper.A4, sheet);
        MarkerDetector detector = new MarkerDetector(dictionary, 0.05, CAMERA);

        try (PDDocument document = Loader.loadPDF(sheet.toByteArray())) {
            BufferedImage page = new PDFRenderer(document).renderImageWithDPI(0, 127);
            assertFound(detector, page, 1);
            assertFound(
                    detector,
                    new AffineTransformOp(
                                    AffineTransform.getQuadrantRotateInstance(
                                            2, page.getWidth() / 2.0, page.getHeight() / 2.0),
                                    null)
                            .filter(page, null),
                    -1);
        }
    }

    private void assertFound(MarkerDetector detector, BufferedImage page, double cosRoll) throws IOException {
        Path frame = folder.resolve("frame.png");
        ImageIO.write(page, "png", frame.toFile());

        List<MarkerDetector.Found> found = detector.detect(frame);

        assertThat(found).map(MarkerDetector.Found::id).containsExactly(3, 4, 5, 49);
        assertThat(found).allSatisfy(marker -> {
            Matrix3 markerToCamera = Rotations.toMatrix(marker.rvecRad());
            assertThat(marker.tvecM().z()).isCloseTo(0.4, within(0.003));
            assertThat(markerToCamera.row2().z()).isLessThan(-0.99);
            assertThat(markerToCamera.row0().x()).isCloseTo(cosRoll, within(0.01));
        });
    }
}
