package org.lodestream.floormap;

import org.lodestream.geometry.Vector3;
import org.lodestream.records.Text;

/** The installation drawing, as SVG: how to lay each pattern, and then where each goes. North is up. */
public final class FloorDrawing {
    private static final int CELL = 44;
    private static final int CARD = 170;
    private static final int MARGIN = 60;

    private FloorDrawing() {}

    /** For a designed floor, whose landmarks lie on a grid from the origin and are not turned. */
    public static String svg(FloorMap map, double ringRadiusM) {
        int columns = 1
                + (int) Math.round(
                        map.landmarks().stream().mapToDouble(Landmark::xM).max().orElseThrow() / map.pitchM());
        int rows = map.landmarks().size() / columns;
        int width = Math.max(columns * CELL, 6 * CARD) + 2 * MARGIN;
        int cardsAcross = (width - 2 * MARGIN) / CARD;
        int planTop = 130 + (map.patterns().count() + cardsAcross - 1) / cardsAcross * (CARD + 20);
        int height = planTop + rows * CELL + MARGIN;
        StringBuilder svg = new StringBuilder(Text.format(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" text-anchor=\"middle\">\n<rect width=\"%d\" height=\"%d\" fill=\"white\"/>\n",
                width, height, width, height));
        text(
                svg,
                width / 2.0,
                36,
                22,
                Text.format("Floor magnets: %d rows of %d, %.0f mm apart", rows, columns, 1000 * map.pitchM()));
        text(
                svg,
                width / 2.0,
                62,
                14,
                Text.format(
                        "Seen from above, x to the right and y up. Each bar's middle lies %.0f mm from its landmark, and bar 1 lies along +x.",
                        1000 * ringRadiusM));
        text(
                svg,
                width / 2.0,
                82,
                14,
                "In the plan, the large number is the pattern and the small one the landmark's id. The axes are in metres.");
        for (int i = 0; i < map.patterns().count(); i++) {
            card(
                    svg,
                    map.patterns(),
                    i + 1,
                    MARGIN + i % cardsAcross * CARD + CARD / 2,
                    110 + i / cardsAcross * (CARD + 20) + CARD / 2);
        }
        for (Landmark landmark : map.landmarks()) {
            double x = MARGIN + (landmark.xM() / map.pitchM() + 0.5) * CELL;
            double y = planTop + (rows - 0.5 - landmark.yM() / map.pitchM()) * CELL;
            svg.append(Text.format("<circle cx=\"%.0f\" cy=\"%.0f\" r=\"19\" fill=\"none\" stroke=\"#888\"/>\n", x, y));
            text(svg, x, y + 2, 17, Integer.toString(landmark.pattern()));
            text(svg, x, y + 13, 9, Integer.toString(landmark.id()));
            if (landmark.xM() == 0) {
                text(svg, MARGIN / 2.0, y + 4, 11, Text.format("%.2f", landmark.yM()));
            }
            if (landmark.yM() == 0) {
                text(svg, x, y + CELL, 11, Text.format("%.2f", landmark.xM()));
            }
        }
        return svg.append("</svg>\n").toString();
    }

    /** An NS bar has its north pole on its anticlockwise side, so that the voltage rises that way. */
    private static void card(StringBuilder svg, Patterns ring, int pattern, int x, int y) {
        text(svg, x, y + 8, 24, Integer.toString(pattern));
        text(svg, x, y + CARD / 2.0, 11, ring.spell(pattern));
        for (int magnet = 0; magnet < ring.magnets(); magnet++) {
            double angleRad = 2 * Math.PI * magnet / ring.magnets();
            for (int side = -1; side <= 1; side += 2) {
                boolean north = (side > 0) == ((ring.mask(pattern) >> magnet & 1) == 1);
                svg.append(Text.format(
                        "<rect x=\"36\" y=\"%d\" width=\"32\" height=\"13\" fill=\"%s\" stroke=\"black\" transform=\"translate(%d %d) rotate(%.1f)\"/>\n",
                        side > 0 ? -13 : 0, north ? "#f4a6a0" : "#dbe8fa", x, y, -Math.toDegrees(angleRad)));
                Vector3 at = new Vector3(52, 6.5 * side, 0).yawed(angleRad);
                text(svg, x + at.x(), y - at.y() + 4, 11, north ? "N" : "S");
            }
        }
    }

    private static void text(StringBuilder svg, double x, double y, int size, String words) {
        svg.append(Text.format("<text x=\"%.1f\" y=\"%.1f\" font-size=\"%d\">%s</text>\n", x, y, size, words));
    }
}
