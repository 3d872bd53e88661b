package org.lodestream.magneticmap;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import javax.imageio.ImageIO;
import org.lodestream.records.Text;

/** Draws a map as a PNG: field strength above and uncertainty below, north up, with unsurveyed ground in grey. */
public final class MapPicture {
    private static final int PANEL_WIDTH_PX = 900;
    private static final int PANEL_HEIGHT_PX = 560;
    private static final int MARGIN_PX = 40;
    private static final int LEGEND_PX = 110;
    private static final Color UNSURVEYED = new Color(0xE8E8E8);

    private final MagneticMap map;
    private final Grid grid;
    private final double nodesPerPx;
    private final int widthPx;
    private final int heightPx;
    private final BufferedImage image;
    private final Graphics2D pen;

    private MapPicture(MagneticMap map) {
        this.map = map;
        grid = map.grid();
        nodesPerPx = Math.max(grid.columns() / (double) PANEL_WIDTH_PX, grid.rows() / (double) PANEL_HEIGHT_PX);
        widthPx = Math.max(1, (int) (grid.columns() / nodesPerPx));
        heightPx = Math.max(2, (int) (grid.rows() / nodesPerPx));
        image = new BufferedImage(
                Math.max(widthPx, 560) + MARGIN_PX + LEGEND_PX,
                2 * heightPx + 3 * MARGIN_PX,
                BufferedImage.TYPE_INT_RGB);
        pen = image.createGraphics();
    }

    public static void write(MagneticMap map, OutputStream out) throws IOException {
        MapPicture picture = new MapPicture(map);
        picture.pen.fillRect(0, 0, picture.image.getWidth(), picture.image.getHeight());
        picture.panel(MARGIN_PX, "Field strength", Shading.ofStrength(map));
        picture.panel(
                picture.heightPx + 2 * MARGIN_PX,
                "Uncertainty (1 sigma, vertical)",
                Shading.of(map, node -> map.valueUt(node, MagneticMap.SIGMA_VERTICAL)));
        picture.pen.dispose();
        ImageIO.write(picture.image, "png", out);
    }

    private void panel(int topPx, String title, Shading shading) {
        for (int y = 0; y < heightPx; y++) {
            for (int x = 0; x < widthPx; x++) {
                int node = (grid.rows() - 1 - Math.min(grid.rows() - 1, (int) (y * nodesPerPx))) * grid.columns()
                        + (int) (x * nodesPerPx);
                image.setRGB(MARGIN_PX + x, topPx + y, map.surveyed(node) ? shading.rgbAt(node) : UNSURVEYED.getRGB());
            }
            for (int x = 10; x < 26; x++) {
                image.setRGB(MARGIN_PX + widthPx + x, topPx + y, Shading.rgb(1 - y / (heightPx - 1.0)));
            }
        }
        label(
                pen,
                Text.format(
                        "%s.  x %.1f to %.1f m, y %.1f to %.1f m",
                        title, grid.xM(0), grid.xM(grid.columns() - 1), grid.yM(0), grid.yM(grid.rows() - 1)),
                MARGIN_PX,
                topPx - 10);
        label(pen, Text.format("%.1f µT", shading.highUt()), MARGIN_PX + widthPx + 32, topPx + 12);
        label(pen, Text.format("%.1f µT", shading.lowUt()), MARGIN_PX + widthPx + 32, topPx + heightPx);
    }

    public static void label(Graphics2D pen, String text, int xPx, int yPx) {
        try {
            pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
            pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 15));
            pen.setColor(Color.BLACK);
            pen.drawString(text, xPx, yPx);
        } catch (LinkageError | InternalError | RuntimeException noFonts) {
            // A server may have no fonts, and the picture is still of use without its labels.
        }
    }
}
