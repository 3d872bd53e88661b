package org.lodestream.selfsurvey;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.IntUnaryOperator;
import javax.imageio.ImageIO;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.Grid;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.magneticmap.MapPicture;
import org.lodestream.records.Text;

/** A picture of two panels side by side, each with a field and paths on it. North is up. */
final class Sketch {
    static final Color ALARM = new Color(0xE4002B);
    static final Color NOTICE = new Color(0xFF8C00);

    private static final int PANEL_PX = 760;
    private static final int MARGIN_PX = 30;
    private static final int TOP_PX = 62;
    private static final Color UNSURVEYED = new Color(0xE8E8E8);

    private final BufferedImage image =
            new BufferedImage(2 * PANEL_PX + 3 * MARGIN_PX, PANEL_PX + TOP_PX + MARGIN_PX, BufferedImage.TYPE_INT_RGB);
    private final Graphics2D pen = image.createGraphics();
    private int leftPx = -PANEL_PX;
    private Rectangle2D viewM = new Rectangle2D.Double();

    Sketch() {
        pen.fillRect(0, 0, image.getWidth(), image.getHeight());
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    }

    /** Starts the next panel, which shows all of the grid and the paths. */
    void panel(String title, String legend, Grid grid, List<List<Vector3>> paths) {
        leftPx += PANEL_PX + MARGIN_PX;
        Rectangle2D allM = new Rectangle2D.Double(
                grid.originXM(), grid.originYM(), grid.columns() * grid.spacingM(), grid.rows() * grid.spacingM());
        paths.forEach(path -> path.forEach(point -> allM.add(point.x(), point.y())));
        double sideM = 1.02 * Math.max(allM.getWidth(), allM.getHeight());
        viewM = new Rectangle2D.Double(allM.getCenterX() - sideM / 2, allM.getCenterY() - sideM / 2, sideM, sideM);
        pen.setColor(UNSURVEYED);
        pen.fillRect(leftPx, TOP_PX, PANEL_PX, PANEL_PX);
        label(title, 26);
        label(legend, 48);
        label(
                Text.format(
                        "x %.1f to %.1f m, y %.1f to %.1f m",
                        viewM.getMinX(), viewM.getMaxX(), viewM.getMinY(), viewM.getMaxY()),
                TOP_PX + PANEL_PX + 20);
    }

    /** Colours the surveyed nodes. */
    void field(MagneticMap map, IntUnaryOperator rgbOfNode) {
        double perPxM = viewM.getWidth() / PANEL_PX;
        for (int y = 0; y < PANEL_PX; y++) {
            for (int x = 0; x < PANEL_PX; x++) {
                double xM = viewM.getMinX() + x * perPxM;
                double yM = viewM.getMaxY() - y * perPxM;
                int node = map.grid().nearest(xM, yM);
                boolean onGrid = Math.hypot(
                                xM - map.grid().xM(node % map.grid().columns()),
                                yM - map.grid().yM(node / map.grid().columns()))
                        < map.grid().spacingM();
                if (onGrid && map.surveyed(node)) {
                    image.setRGB(leftPx + x, TOP_PX + y, rgbOfNode.applyAsInt(node));
                }
            }
        }
    }

    void paths(List<List<Vector3>> paths, Color colour) {
        pen.setColor(colour);
        pen.setStroke(new BasicStroke(1));
        for (List<Vector3> path : paths) {
            Path2D line = new Path2D.Double();
            line.moveTo(xPx(path.get(0)), yPx(path.get(0)));
            path.forEach(point -> line.lineTo(xPx(point), yPx(point)));
            pen.draw(line);
        }
    }

    void dots(List<Vector3> points, Color colour) {
        pen.setColor(colour);
        points.forEach(point -> pen.fill(new Ellipse2D.Double(xPx(point) - 2.5, yPx(point) - 2.5, 5, 5)));
    }

    byte[] png() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            ImageIO.write(image, "png", bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private double xPx(Vector3 point) {
        return leftPx + (point.x() - viewM.getMinX()) / viewM.getWidth() * PANEL_PX;
    }

    private double yPx(Vector3 point) {
        return TOP_PX + (viewM.getMaxY() - point.y()) / viewM.getHeight() * PANEL_PX;
    }

    private void label(String text, int yPx) {
        MapPicture.label(pen, text, leftPx, yPx);
    }
}
