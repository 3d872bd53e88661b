package org.lodestream.floormap;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The patterns of a ring of magnets, numbered from 1. A ring is a mask whose bit i is set if magnet i, anticlockwise from the first, is NS. Rings that differ only by a turn are one pattern.
 */
public final class Patterns {
    public static final int MIN_MAGNETS = 3;
    public static final int MAX_MAGNETS = 8;

    /** Rings of four keep the published numbering and orientation. */
    private static final List<Integer> OF_FOUR = List.of(0b0101, 0b0111, 0b0001, 0b0110, 0b1111, 0b0000);

    private final int magnets;
    private final List<Integer> masks;

    /** Otherwise the mixed rings come first, by their least mask, and then all NS and all SN. */
    public Patterns(int magnets) {
        this.magnets = magnets;
        int all = (1 << magnets) - 1;
        masks = magnets == 4
                ? OF_FOUR
                : IntStream.concat(
                                IntStream.range(1, all)
                                        .filter(mask -> IntStream.range(0, magnets)
                                                .allMatch(steps -> turned(mask, steps) >= mask)),
                                IntStream.of(all, 0))
                        .boxed()
                        .toList();
    }

    public int magnets() {
        return magnets;
    }

    public int count() {
        return masks.size();
    }

    public int mask(int pattern) {
        return masks.get(pattern - 1);
    }

    /** The ring as a robot reads it whose first sensor is over the magnet so many steps on. */
    public int turned(int mask, int steps) {
        return (mask >> steps | mask << (magnets - steps)) & ((1 << magnets) - 1);
    }

    public int patternOf(int mask) {
        return 1
                + IntStream.range(0, magnets)
                        .map(steps -> masks.indexOf(turned(mask, steps)))
                        .max()
                        .orElseThrow();
    }

    /** Such as "NS SN NS SN". */
    public String spell(int pattern) {
        return IntStream.range(0, magnets)
                .mapToObj(i -> (mask(pattern) >> i & 1) == 1 ? "NS" : "SN")
                .collect(Collectors.joining(" "));
    }
}
