package org.lodestream.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StreamTokenizer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.lodestream.records.ByteInput;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.site.Plan;

/** Reads a floor plan's picture, and turns it north up. */
final class PlanPicture {
    private static final long MAX_PIXELS = 100_000_000;
    private static final int MAX_SIDE_PX = 4096;
    private static final String GAP = "(?:\\s|#[^\\n]*+)++";
    private static final Pattern PGM =
            Pattern.compile("P([25])" + GAP + "(\\d{1,6})" + GAP + "(\\d{1,6})" + GAP + "(\\d{1,5})\\s");

    private PlanPicture() {}

    static Overlay of(Plan plan) {
        BufferedImage source;
        try (BufferedInputStream in = ByteInput.FILES.open(Path.of(plan.file()))) {
            source = ByteInput.startsWith(in, "P") ? readPgm(in) : readImage(in);
        } catch (IOException e) {
            throw InputException.cannot("read the floor plan", plan.file(), e);
        }
        // From the picture's pixels, whose rows run down, to metres east and south of its corner.
        AffineTransform place = AffineTransform.getRotateInstance(-plan.origin().z());
        place.scale(plan.resolutionM(), plan.resolutionM());
        place.translate(0, -source.getHeight());
        Rectangle2D boxM =
                place.createTransformedShape(source.getRaster().getBounds()).getBounds2D();
        double metresPerPx = Math.max(plan.resolutionM(), Math.max(boxM.getWidth(), boxM.getHeight()) / MAX_SIDE_PX);
        BufferedImage turned = new BufferedImage(
                (int) Math.max(1, Math.round(boxM.getWidth() / metresPerPx)),
                (int) Math.max(1, Math.round(boxM.getHeight() / metresPerPx)),
                BufferedImage.TYPE_INT_ARGB);
        Graphics2D pen = turned.createGraphics();
        pen.setRenderingHint(RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
        pen.scale(1 / metresPerPx, 1 / metresPerPx);
        pen.translate(-boxM.getX(), -boxM.getY());
        pen.drawImage(source, place, null);
        pen.dispose();
        for (int i = 0; plan.negated() && i < turned.getWidth() * turned.getHeight(); i++) {
            int x = i % turned.getWidth();
            int y = i / turned.getWidth();
            turned.setRGB(x, y, turned.getRGB(x, y) ^ 0xFFFFFF);
        }
        return Overlay.of(turned, plan.origin().x() + boxM.getX(), plan.origin().y() - boxM.getMaxY(), metresPerPx);
    }

    private static BufferedImage readImage(InputStream in) throws IOException {
        try (ImageInputStream stream = new MemoryCacheImageInputStream(in)) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(stream);
            if (!readers.hasNext()) {
                throw new IOException("it is not a PGM, PNG, JPEG or BMP picture");
            }
            ImageReader reader = readers.next();
            reader.setInput(stream);
            checkSize(reader.getWidth(0), reader.getHeight(0));
            return reader.read(0);
        } catch (RuntimeException e) {
            throw new IOException("the picture is damaged", e);
        }
    }

    /** The format that map_saver writes, and that Java cannot read. */
    private static BufferedImage readPgm(BufferedInputStream in) throws IOException {
        in.mark(4096);
        Matcher header = PGM.matcher(new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1));
        if (!header.lookingAt()) {
            throw new IOException("its PGM header is damaged");
        }
        in.reset();
        in.skipNBytes(header.end());
        int width = Integer.parseInt(header.group(2));
        int height = Integer.parseInt(header.group(3));
        int white = Math.max(1, Integer.parseInt(header.group(4)));
        checkSize(width, height);
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_GRAY);
        StreamTokenizer words =
                header.group(1).equals("2") ? new StreamTokenizer(new InputStreamReader(in, UTF_8)) : null;
        for (int i = 0; i < width * height; i++) {
            int grey = words != null
                    ? (words.nextToken() == StreamTokenizer.TT_NUMBER ? (int) words.nval : -1)
                    : white > 255 ? in.read() << 8 | in.read() : in.read();
            if (grey < 0) {
                throw new IOException("it is cut short or damaged in row " + (i / width + 1));
            }
            image.getRaster().getDataBuffer().setElem(i, Math.min(grey, white) * 255 / white);
        }
        return image;
    }

    private static void checkSize(int width, int height) throws IOException {
        if (width < 1 || height < 1 || (long) width * height > MAX_PIXELS) {
            throw new IOException(Text.format("it has %d x %d pixels; the limit is %,d", width, height, MAX_PIXELS));
        }
    }
}
