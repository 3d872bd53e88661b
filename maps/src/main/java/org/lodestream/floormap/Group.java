package org.lodestream.floormap;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.lodestream.geometry.Vector3;

/** A shape of neighbouring landmarks whose patterns, read together, should occur once on the floor. Smallest first. */
@SuppressWarnings("ImmutableEnumChecker") // The array is never written.
public enum Group {
    PAIR("2 in a row", 0, 0, 1, 0),
    ROW("3 in a row", 0, 0, 1, 0, -1, 0),
    SQUARE("2 by 2", 0, 0, 1, 0, 0, 1, 1, 1),
    CROSS("a landmark and its 4 neighbours", 0, 0, 1, 0, 0, 1, -1, 0, 0, -1),
    OBLONG("2 by 3", 0, 0, 1, 0, -1, 0, 0, 1, 1, 1, -1, 1),
    BLOCK("3 by 3", 0, 0, 1, 0, -1, 0, 0, 1, 1, 1, -1, 1, 0, -1, 1, -1, -1, -1),
    DIAMOND(
            "a landmark and the 12 within two steps",
            0,
            0,
            1,
            0,
            -1,
            0,
            0,
            1,
            1,
            1,
            -1,
            1,
            0,
            -1,
            1,
            -1,
            -1,
            -1,
            2,
            0,
            -2,
            0,
            0,
            2,
            0,
            -2);

    private final String words;
    /** Steps ahead and to the left, in turn. */
    private final int[] steps;

    Group(String words, int... steps) {
        this.words = words;
        this.steps = steps;
    }

    public int size() {
        return steps.length / 2;
    }

    public String words() {
        return words;
    }

    public boolean fits(FloorMap map) {
        return !placements(map).isEmpty();
    }

    /** Every way to lay the group on the map, at each of the four headings, as indices of landmarks in reading order. */
    List<int[]> placements(FloorMap map) {
        Map<Integer, Integer> indexById = new HashMap<>();
        map.landmarks().forEach(landmark -> indexById.put(landmark.id(), indexById.size()));
        List<int[]> placements = new ArrayList<>();
        for (Landmark origin : map.landmarks()) {
            for (int heading = 0; heading < 4; heading++) {
                double yawRad = origin.yawRad() + heading * Math.PI / 2;
                int[] members = IntStream.range(0, size())
                        .mapToObj(i -> new Vector3(steps[2 * i], steps[2 * i + 1], 0)
                                .times(map.pitchM())
                                .yawed(yawRad))
                        .map(stepM -> map.at(origin.xM() + stepM.x(), origin.yM() + stepM.y()))
                        .takeWhile(Objects::nonNull)
                        .mapToInt(member -> requireNonNull(indexById.get(member.id())))
                        .toArray();
                if (members.length == size()) {
                    placements.add(members);
                }
            }
        }
        return placements;
    }
}
