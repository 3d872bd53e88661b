package org.lodestream.vision;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType1Font;
import org.apache.pdfbox.pdmodel.font.Standard14Fonts;
import org.apache.pdfbox.pdmodel.interactive.viewerpreferences.PDViewerPreferences;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** Lays markers out on PDF pages at their true size, each with a white margin and a label. */
public final class MarkerSheets {
    public enum Paper {
        A4,
        A3,
        LETTER,
        FIT
    }

    private static final double POINTS_PER_M = 72 / 0.0254;
    private static final float LABEL_PT = 14;

    /** Printers cannot reach the paper's edge. */
    private static final float EDGE_PT = 15;

    private MarkerSheets() {}

    public static void write(
            MarkerDictionary dictionary, List<Integer> ids, double sideM, Paper paper, OutputStream out)
            throws IOException {
        float sidePt = (float) (sideM * POINTS_PER_M);
        float marginPt = Math.max(EDGE_PT, sidePt / (dictionary.patterns().gridWidth + 2));
        float widthPt = sidePt + 2 * marginPt;
        float heightPt = widthPt + 2 * LABEL_PT;
        PDRectangle size = switch (paper) {
            case A4 -> PDRectangle.A4;
            case A3 -> PDRectangle.A3;
            case LETTER -> PDRectangle.LETTER;
            case FIT -> new PDRectangle(widthPt + 1, heightPt + 1);
        };
        int across = (int) (size.getWidth() / widthPt);
        int perPage = across * (int) (size.getHeight() / heightPt);
        if (perPage == 0) {
            throw new InputException(Text.format(
                    "a marker of %.0f mm and its white margin do not fit on %s paper; choose another --paper",
                    1000 * sideM, Text.label(paper)));
        }
        try (PDDocument document = new PDDocument()) {
            PDViewerPreferences preferences = new PDViewerPreferences();
            preferences.setPrintScaling(PDViewerPreferences.PRINT_SCALING.None);
            document.getDocumentCatalog().setViewerPreferences(preferences);
            for (int first = 0; first < ids.size(); first += perPage) {
                PDPage page = new PDPage(size);
                document.addPage(page);
                try (PDPageContentStream pen = new PDPageContentStream(document, page)) {
                    for (int i = 0; i < perPage && first + i < ids.size(); i++) {
                        float leftPt = (size.getWidth() - across * widthPt) / 2 + i % across * widthPt + marginPt;
                        float topPt = size.getHeight() - Math.floorDiv(i, across) * heightPt - marginPt;
                        draw(pen, dictionary.cells(ids.get(first + i)), leftPt, topPt, sidePt);
                        label(
                                pen,
                                Text.format("id %d, %s, %.0f mm", ids.get(first + i), dictionary.name(), 1000 * sideM),
                                leftPt,
                                topPt - sidePt - marginPt - LABEL_PT / 2,
                                Math.min(10, widthPt / 16));
                    }
                }
            }
            document.save(out);
        }
    }

    /** One fill for all the cells, so that no hairline shows between them. */
    private static void draw(PDPageContentStream pen, boolean[][] black, float leftPt, float topPt, float sidePt)
            throws IOException {
        float cellPt = sidePt / black.length;
        for (int row = 0; row < black.length; row++) {
            for (int column = 0; column < black.length; column++) {
                if (black[row][column]) {
                    pen.addRect(leftPt + column * cellPt, topPt - (row + 1) * cellPt, cellPt, cellPt);
                }
            }
        }
        pen.fill();
    }

    private static void label(PDPageContentStream pen, String text, float xPt, float yPt, float sizePt)
            throws IOException {
        pen.beginText();
        pen.setFont(new PDType1Font(Standard14Fonts.FontName.HELVETICA), sizePt);
        pen.newLineAtOffset(xPt, yPt);
        pen.showText(text);
        pen.endText();
    }
}
