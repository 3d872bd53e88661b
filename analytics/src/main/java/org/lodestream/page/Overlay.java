package org.lodestream.page;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import javax.imageio.ImageIO;

/** A picture that lies on the site, with north up. The bounds are west, south, east and north. */
record Overlay(String url, List<Double> boundsM) {
    static Overlay of(BufferedImage image, double westM, double southM, double metresPerPx) {
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        try {
            ImageIO.write(image, "png", png);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Overlay(
                "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray()),
                List.of(
                        westM,
                        southM,
                        westM + image.getWidth() * metresPerPx,
                        southM + image.getHeight() * metresPerPx));
    }
}
