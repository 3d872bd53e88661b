package org.lodestream.stage.window.search;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.FieldReading;
import org.lodestream.magneticmap.Grid;
import org.lodestream.magneticmap.MagneticMap;

/**
 * Every straight {@link Stretch} that a map holds, on a coarse lattice of places and directions, sorted into cells by its
 * features. A lookup visits only the cells nearest to a stretch that was driven. Immutable, so threads share it.
 */
final class StretchIndex {
    /** Over half a turn. A stretch that runs the other way is looked up reversed. */
    static final int DIRECTIONS = 16;

    private static final double HALF_LENGTH_SHARE = 1.25;
    private static final double LATTICE_SHARE = 0.4;
    private static final double ENTRIES_PER_CELL = 20;
    private static final int SAMPLE = 20_000;
    /** A lookup visits this many entries for each square root of all, which is how its cost grows with the floor. */
    private static final double VISITS_PER_ROOT = 12;

    final double halfLengthM;
    private final int bins;
    /** By feature, the bounds between bins that hold equally many stretches. */
    private final double[][] edgesUt = new double[Stretch.FEATURES][];
    /** Each is a node times {@link #DIRECTIONS} plus a direction, and those of a cell lie together. */
    private final int[] entries;

    private final int[] cellStarts;

    StretchIndex(MagneticMap map) {
        Grid grid = map.grid();
        halfLengthM = HALF_LENGTH_SHARE * map.lengthScaleM();
        int stride = (int) Math.max(1, Math.round(LATTICE_SHARE * map.lengthScaleM() / grid.spacingM()));
        int[] all = IntStream.range(0, grid.nodes())
                .filter(node -> node % grid.columns() % stride == 0
                        && node / grid.columns() % stride == 0
                        && map.surveyed(node))
                .flatMap(node -> IntStream.range(node * DIRECTIONS, (node + 1) * DIRECTIONS))
                .toArray();
        bins = (int) Math.max(2, Math.round(Math.pow(all.length / ENTRIES_PER_CELL, 1.0 / Stretch.FEATURES)));
        FieldReading field = new FieldReading();
        // The step is odd, so that it meets every direction.
        List<double[]> sample = IntStream.iterate(0, i -> i < all.length, i -> i + (all.length / SAMPLE | 1))
                .mapToObj(i -> describe(map, all[i], field))
                .filter(Objects::nonNull)
                .toList();
        for (int feature = 0; feature < Stretch.FEATURES; feature++) {
            int which = feature;
            double[] sorted =
                    sample.stream().mapToDouble(each -> each[which]).sorted().toArray();
            edgesUt[feature] = IntStream.range(1, bins)
                    .mapToDouble(bin -> sorted.length == 0 ? 0 : sorted[bin * sorted.length / bins])
                    .toArray();
        }
        int[] cells = IntStream.of(all)
                .map(entry -> cellOf(describe(map, entry, field)))
                .toArray();
        cellStarts = new int[(int) Math.round(Math.pow(bins, Stretch.FEATURES)) + 1];
        IntStream.of(cells).filter(cell -> cell >= 0).forEach(cell -> cellStarts[cell + 1]++);
        Arrays.parallelPrefix(cellStarts, Integer::sum);
        entries = new int[cellStarts[cellStarts.length - 1]];
        int[] next = cellStarts.clone();
        for (int i = 0; i < all.length; i++) {
            if (cells[i] >= 0) {
                entries[next[cells[i]]++] = all[i];
            }
        }
    }

    static double directionRad(int direction) {
        return Math.PI * direction / DIRECTIONS;
    }

    /** Hands over the entries of the cells nearest to the stretch. */
    void lookUp(Stretch stretch, IntConsumer visitor) {
        double[][] costsUt2 = new double[Stretch.FEATURES][bins];
        for (int feature = 0; feature < Stretch.FEATURES; feature++) {
            double valueUt = stretch.featuresUt()[feature];
            for (int bin = 0; bin < bins; bin++) {
                double belowUt = bin == 0 ? 0 : edgesUt[feature][bin - 1] - valueUt;
                double aboveUt = bin == bins - 1 ? 0 : valueUt - edgesUt[feature][bin];
                costsUt2[feature][bin] = Math.pow(Math.max(0, Math.max(belowUt, aboveUt)), 2);
            }
        }
        int wanted = (int) Math.min(entries.length, VISITS_PER_ROOT * Math.sqrt(entries.length));
        double radiusUt2 = 0.01;
        while (visit(costsUt2, 0, 0, radiusUt2, null) < wanted) {
            radiusUt2 *= 1.3;
        }
        visit(costsUt2, 0, 0, radiusUt2, visitor);
    }

    /** Returns how many entries the cells within the radius hold. */
    private int visit(double[][] costsUt2, int feature, int cell, double leftUt2, @Nullable IntConsumer visitor) {
        if (feature == Stretch.FEATURES) {
            for (int i = cellStarts[cell]; visitor != null && i < cellStarts[cell + 1]; i++) {
                visitor.accept(entries[i]);
            }
            return cellStarts[cell + 1] - cellStarts[cell];
        }
        int count = 0;
        for (int bin = 0; bin < bins; bin++) {
            if (costsUt2[feature][bin] <= leftUt2) {
                count += visit(costsUt2, feature + 1, cell * bins + bin, leftUt2 - costsUt2[feature][bin], visitor);
            }
        }
        return count;
    }

    /** -1 for a stretch that leaves the survey. */
    private int cellOf(double @Nullable [] featuresUt) {
        if (featuresUt == null) {
            return -1;
        }
        int cell = 0;
        for (int feature = 0; feature < Stretch.FEATURES; feature++) {
            int bin = 0;
            while (bin < bins - 1 && featuresUt[feature] >= edgesUt[feature][bin]) {
                bin++;
            }
            cell = cell * bins + bin;
        }
        return cell;
    }

    private double @Nullable [] describe(MagneticMap map, int entry, FieldReading field) {
        Grid grid = map.grid();
        int node = entry / DIRECTIONS;
        double cos = Math.cos(directionRad(entry % DIRECTIONS));
        double sin = Math.sin(directionRad(entry % DIRECTIONS));
        Vector3[] fieldsUt = new Vector3[3];
        for (int i = 0; i < 3; i++) {
            double alongM = (i - 1) * halfLengthM;
            if (!map.read(
                    grid.xM(node % grid.columns()) + alongM * cos,
                    grid.yM(node / grid.columns()) + alongM * sin,
                    field)) {
                return null;
            }
            fieldsUt[i] = new Vector3(
                    cos * field.valueUt(0) + sin * field.valueUt(1),
                    cos * field.valueUt(1) - sin * field.valueUt(0),
                    field.valueUt(2));
        }
        double[] featuresUt = new double[Stretch.FEATURES];
        Stretch.describe(fieldsUt[0], fieldsUt[1], fieldsUt[2], featuresUt);
        return featuresUt;
    }
}
