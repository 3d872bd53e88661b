package org.lodestream.floormap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lodestream.records.InputException;

/** Designs and checks layouts by their pattern numbers alone, so that the result holds however each ring is turned. */
public final class Layouts {
    public record Design(FloorMap map, Group group) {}

    /** The search is tried while the floor needs no more than this share of all possible readings, and is sure to succeed below the second. */
    private static final double MAX_LOAD = 0.9;

    private static final double EASY_LOAD = 0.45;

    private static final int TRIES_PER_LANDMARK = 300;
    private static final int MAX_TRIES = 20_000_000;

    /** How readily a change that adds a clash is kept, which frees the search from dead ends. */
    private static final double TEMPERATURE = 0.5;

    private final int[] patterns;
    private final int base;
    private final List<int[]> placements;
    private final Map<Long, Integer> counts = new HashMap<>();
    private long clashes;

    private Layouts(FloorMap map, Group group) {
        patterns = map.landmarks().stream().mapToInt(Landmark::pattern).toArray();
        base = map.patterns().count() + 1;
        placements = group.placements(map);
        placements.forEach(members -> count(members, 1));
    }

    /** The same arguments give the same layout. Landmark 1 lies at the origin, and ids run east and then north. */
    public static Design design(int rows, int columns, double pitchM, Patterns ring) {
        Random random = new Random(1);
        FloorMap start = new FloorMap(
                ring,
                IntStream.range(0, rows * columns)
                        .mapToObj(i -> new Landmark(
                                i + 1,
                                i % columns * pitchM,
                                Math.floorDiv(i, columns) * pitchM,
                                0,
                                1 + random.nextInt(ring.count())))
                        .toList());
        for (Group group : Group.values()) {
            Layouts layout = new Layouts(start, group);
            if (!layout.placements.isEmpty() && layout.load(group) <= MAX_LOAD && layout.untangle(random)) {
                return new Design(
                        new FloorMap(
                                ring,
                                start.landmarks().stream()
                                        .map(each -> new Landmark(
                                                each.id(), each.xM(), each.yM(), 0, layout.patterns[each.id() - 1]))
                                        .toList()),
                        group);
            }
        }
        throw new InputException("rings of " + ring.magnets()
                + " magnets have too few patterns for a floor of this shape; use more magnets");
    }

    /** The smallest group that a layout of this floor could easily make unique. */
    public static Group workableGroup(FloorMap map) {
        List<Group> fitting =
                Arrays.stream(Group.values()).filter(group -> group.fits(map)).toList();
        if (fitting.isEmpty()) {
            throw new InputException("no two landmarks are neighbours on a grid");
        }
        return fitting.stream()
                .filter(group -> {
                    Layouts layout = new Layouts(map, group);
                    return layout.clashes == 0 || layout.load(group) <= EASY_LOAD;
                })
                .findFirst()
                .orElse(fitting.get(fitting.size() - 1));
    }

    /** Each set of places that read alike, as the landmarks of each in reading order. A place that reads alike at two headings is listed twice. */
    public static List<List<List<Landmark>>> ambiguities(FloorMap map, Group group) {
        Layouts layout = new Layouts(map, group);
        Set<List<String>> seen = new HashSet<>();
        return layout.placements.stream()
                .collect(Collectors.groupingBy(layout::reading, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(alike -> alike.size() > 1)
                // The same places clash again at each other heading.
                .filter(alike -> seen.add(alike.stream()
                        .map(members ->
                                Arrays.toString(IntStream.of(members).sorted().toArray()))
                        .sorted()
                        .toList()))
                .map(alike -> alike.stream()
                        .map(members -> IntStream.of(members)
                                .mapToObj(map.landmarks()::get)
                                .toList())
                        .toList())
                .toList();
    }

    private double load(Group group) {
        return placements.size() / Math.pow(base - 1, group.size());
    }

    /** Changes one landmark of a clashing group at a time. Returns whether every clash went. */
    private boolean untangle(Random random) {
        List<List<int[]>> byLandmark = Stream.<List<int[]>>generate(ArrayList::new)
                .limit(patterns.length)
                .toList();
        placements.forEach(members ->
                IntStream.of(members).forEach(member -> byLandmark.get(member).add(members)));
        long triesLeft = Math.min(MAX_TRIES, 20_000 + (long) TRIES_PER_LANDMARK * patterns.length);
        while (clashes > 0 && triesLeft > 0) {
            for (int[] members : placements) {
                if (counts.getOrDefault(reading(members), 0) > 1) {
                    int landmark = members[random.nextInt(members.length)];
                    int old = patterns[landmark];
                    long before = clashes;
                    set(landmark, 1 + random.nextInt(base - 1), byLandmark.get(landmark));
                    if (random.nextDouble() > Math.exp((before - clashes) / TEMPERATURE)) {
                        set(landmark, old, byLandmark.get(landmark));
                    }
                    triesLeft--;
                }
            }
        }
        return clashes == 0;
    }

    private void set(int landmark, int pattern, List<int[]> affected) {
        affected.forEach(members -> count(members, -1));
        patterns[landmark] = pattern;
        affected.forEach(members -> count(members, 1));
    }

    private void count(int[] members, int change) {
        int now = counts.merge(reading(members), change, Integer::sum);
        clashes += change > 0 ? now - 1 : -now;
    }

    /** It may wrap for the largest group and ring, where two readings then meet once in 2⁶⁴. */
    private long reading(int[] members) {
        long reading = 0;
        for (int member : members) {
            reading = reading * base + patterns[member];
        }
        return reading;
    }
}
