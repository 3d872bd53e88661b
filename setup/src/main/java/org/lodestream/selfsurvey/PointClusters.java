package org.lodestream.selfsurvey;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Text;

/** Names where some points gather, for a person who must go there. */
final class PointClusters {
    private static final int MOST = 4;
    private static final double SQUARE_M = 4;

    private PointClusters() {}

    /** The middles of the squares that hold the most of them. */
    static String describe(List<Vector3> points) {
        List<List<Vector3>> squares = points.stream()
                .collect(Collectors.groupingBy(
                        point -> List.of(Math.floor(point.x() / SQUARE_M), Math.floor(point.y() / SQUARE_M)),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .sorted(Comparator.comparingInt(square -> -square.size()))
                .toList();
        return squares.stream()
                        .limit(MOST)
                        .map(Vector3::mean)
                        .map(middle -> Text.format("(%.1f, %.1f)", middle.x(), middle.y()))
                        .collect(Collectors.joining(", "))
                + (squares.size() > MOST ? " and elsewhere" : "");
    }
}
