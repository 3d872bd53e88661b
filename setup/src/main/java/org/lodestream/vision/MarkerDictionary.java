package org.lodestream.vision;

import static java.util.Objects.requireNonNull;

import boofcv.alg.drawing.FiducialImageEngine;
import boofcv.alg.fiducial.square.FiducialSquareHammingGenerator;
import boofcv.factory.fiducial.ConfigHammingMarker;
import boofcv.factory.fiducial.HammingDictionary;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** A set of marker patterns, by OpenCV's name. Each of its smaller sets is the start of the largest with that grid. */
public record MarkerDictionary(String name, ConfigHammingMarker patterns) {
    private static final Pattern SIZED = Pattern.compile("([4-7])X\\1_(50|100|250|1000)");
    private static final Map<String, HammingDictionary> OTHERS = new TreeMap<>(Map.of(
            "ARUCO_ORIGINAL",
            HammingDictionary.ARUCO_ORIGINAL,
            "ARUCO_MIP_36H12",
            HammingDictionary.ARUCO_MIP_36h12,
            "APRILTAG_16H5",
            HammingDictionary.APRILTAG_16h5,
            "APRILTAG_25H9",
            HammingDictionary.APRILTAG_25h9,
            "APRILTAG_36H10",
            HammingDictionary.APRILTAG_36h10,
            "APRILTAG_36H11",
            HammingDictionary.APRILTAG_36h11));
    private static final int CELL_PX = 4;
    /** Before a name, this asks for the patterns that the first release printed under it. */
    private static final String RELEASE_1 = "RELEASE1_";

    public static MarkerDictionary named(String given) {
        String name = given.toUpperCase(Locale.ROOT).replaceFirst("^DICT_", "");
        String plain = name.startsWith(RELEASE_1) ? name.substring(RELEASE_1.length()) : name;
        Matcher sized = SIZED.matcher(plain);
        HammingDictionary whole = sized.matches()
                ? HammingDictionary.valueOf("ARUCO_OCV_" + sized.group(1) + "x" + sized.group(1) + "_1000")
                : OTHERS.get(plain);
        if (whole == null) {
            throw new InputException("no dictionary is called " + Text.quote(given)
                    + "; there are 4X4 to 7X7 with _50, _100, _250 or _1000, and "
                    + String.join(", ", OTHERS.keySet()));
        }
        ConfigHammingMarker patterns = ConfigHammingMarker.loadDictionary(whole);
        if (name.startsWith("4X4")) {
            takeOpenCvs(patterns);
        } else if (name.startsWith("APRILTAG")) {
            turnHalfRound(patterns);
        }
        // The border is one cell wide.
        patterns.borderWidthFraction = 1.0 / (patterns.gridWidth + 2);
        patterns.encoding.size = sized.matches() ? Integer.parseInt(sized.group(2)) : patterns.encoding.size;
        return new MarkerDictionary(name, patterns);
    }

    /** BoofCV's table of this size is not OpenCV's. */
    private static void takeOpenCvs(ConfigHammingMarker patterns) {
        patterns.encoding.reset();
        try (InputStream in = requireNonNull(MarkerDictionary.class.getResourceAsStream("/markers/4x4.txt"))) {
            new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .flatMap(line -> Stream.of(line.split(" ", -1)))
                    .forEach(hex -> patterns.addMarker(Long.parseLong(hex, 16)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** OpenCV holds AprilTags upside down against their makers, and so do its corners and its rvec. */
    private static void turnHalfRound(ConfigHammingMarker patterns) {
        int bits = patterns.bitsPerGrid();
        for (ConfigHammingMarker.Marker marker : patterns.encoding.toList()) {
            int[] cells = IntStream.range(0, bits).map(marker.pattern::get).toArray();
            for (int i = 0; i < bits; i++) {
                marker.pattern.set(i, cells[bits - 1 - i]);
            }
        }
    }

    public int size() {
        return patterns.encoding.size;
    }

    /** The marker's cells with its border, by row from the top and then by column. True is black. */
    boolean[][] cells(int id) {
        int side = patterns.gridWidth + 2;
        FiducialImageEngine picture = new FiducialImageEngine();
        picture.configure(0, side * CELL_PX);
        FiducialSquareHammingGenerator generator = new FiducialSquareHammingGenerator(patterns);
        generator.setRenderer(picture);
        generator.setMarkerWidth(side * CELL_PX);
        generator.generate(id);
        boolean[][] black = new boolean[side][side];
        for (int i = 0; i < side * side; i++) {
            black[i / side][i % side] =
                    picture.getGray().get(i % side * CELL_PX + CELL_PX / 2, i / side * CELL_PX + CELL_PX / 2) < 128;
        }
        return black;
    }
}
