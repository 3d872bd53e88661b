package org.lodestream.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.records.InputException;
import org.lodestream.site.SiteFile;

class PlanPictureTest {
    @TempDir
    private Path folder;

    /** Four pixels by two, half a metre each, with the top left one black. */
    private Overlay plan(String pgm, String yaml) throws IOException {
        Files.writeString(folder.resolve("map.pgm"), pgm, StandardCharsets.ISO_8859_1);
        Files.writeString(
                folder.resolve("map.yaml"),
                "image: map.pgm\nresolution: 0.5\nmode: trinary\nfree_thresh: 0.25\n" + yaml);
        return SiteLayers.of(SiteFile.parse("plan: {file: map.yaml}", folder.resolve("site.yaml")))
                .plan();
    }

    private static int greyAt(Overlay plan, double xM, double yM) throws IOException {
        BufferedImage image = ImageIO.read(
                new ByteArrayInputStream(Base64.getDecoder().decode(plan.url().replaceFirst(".*,", ""))));
        return image.getRGB((int) ((xM - plan.boundsM().get(0)) / 0.5), (int)
                        ((plan.boundsM().get(3) - yM) / 0.5))
                & 255;
    }

    @Test
    void theOriginIsTheLowerLeftCorner() throws IOException {
        Overlay plan =
                plan("P5\n# CREATOR: map_saver\n4 2\n255\n\0" + "\377".repeat(7), "origin: [-1, 2, 0]\nnegate: 0");

        assertThat(plan.boundsM()).containsExactly(-1.0, 2.0, 1.0, 3.0);
        assertThat(greyAt(plan, -0.75, 2.75)).isZero();
        assertThat(greyAt(plan, -0.75, 2.25)).isEqualTo(255);
    }

    @Test
    void aPlanTurnsAnticlockwiseAboutItsOriginAndMayBeNegated() throws IOException {
        Overlay plan = plan("P2 4 2 9\n9 0 0 0\n0 0 0 0\n", "origin: [0, 0, " + Math.PI / 2 + "]\nnegate: true");

        assertThat(greyAt(plan, -0.75, 0.25)).isZero();
        assertThat(greyAt(plan, -0.25, 1.75)).isEqualTo(255);
    }

    @ParameterizedTest
    @CsvSource({
        "P5 4 2 255 abc, cut short",
        "P5 999999 999999 255 a, the limit is",
        "P5 x, header is damaged",
        "GIF89a, cannot read",
        "text, not a PGM"
    })
    void aBadPictureIsNamedWithItsCause(String content, String cause) {
        assertThatThrownBy(() -> plan(content, ""))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("map.pgm", cause);
    }
}
