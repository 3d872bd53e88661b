package org.lodestream.aid.floor;

import java.util.Comparator;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lodestream.geometry.Pose2;
import org.lodestream.records.Angles;
import org.lodestream.records.Event;
import org.lodestream.records.Text;

/** Turns and drives, made in the order listed. A negative drive is in reverse. */
record Moves(double turn1Rad, double drive1M, double turn2Rad, double drive2M, double turn3Rad) {
    /** The moves from a pose to the origin of its frame that end at the given heading and turn least. */
    static Moves toOrigin(Pose2 from, double nextYawRad, Hall.Manoeuvre manoeuvre) {
        Stream<Moves> ways = manoeuvre == Hall.Manoeuvre.AXES
                ? Stream.of(true, false).map(xFirst -> alongAxes(from, nextYawRad, xFirst))
                : Stream.of(0.0, Math.PI).map(reverseRad -> {
                    double headingRad =
                            from.lengthM() == 0 ? from.yawRad() : Math.atan2(-from.yM(), -from.xM()) + reverseRad;
                    return new Moves(
                            Angles.wrap(headingRad - from.yawRad()),
                            toGoM(from, headingRad),
                            Angles.wrap(nextYawRad - headingRad),
                            0,
                            0);
                });
        return least(ways);
    }

    /** Each axis may be driven forward or in reverse. */
    static Moves alongAxes(Pose2 from, double nextYawRad, boolean xFirst) {
        return least(IntStream.range(0, 4).mapToObj(way -> {
            double firstRad = (xFirst ? 0 : Math.PI / 2) + way % 2 * Math.PI;
            double secondRad = firstRad + (way < 2 ? 1 : -1) * Math.PI / 2;
            return new Moves(
                    Angles.wrap(firstRad - from.yawRad()),
                    toGoM(from, firstRad),
                    secondRad - firstRad,
                    toGoM(from, secondRad),
                    Angles.wrap(nextYawRad - secondRad));
        }));
    }

    double turningRad() {
        return Math.abs(turn1Rad) + Math.abs(turn2Rad) + Math.abs(turn3Rad);
    }

    void addTo(Map<Event.Value, Double> values) {
        values.put(Event.Value.TURN_1_RAD, turn1Rad);
        values.put(Event.Value.DRIVE_1_M, drive1M);
        values.put(Event.Value.TURN_2_RAD, turn2Rad);
        values.put(Event.Value.DRIVE_2_M, drive2M);
        values.put(Event.Value.TURN_3_RAD, turn3Rad);
    }

    String inWords() {
        double[] amounts = {turn1Rad, drive1M, turn2Rad, drive2M, turn3Rad};
        return IntStream.range(0, amounts.length)
                .filter(i -> amounts[i] != 0)
                .mapToObj(i -> i % 2 == 0
                        ? Text.format("turn %.1f deg", Math.toDegrees(amounts[i]))
                        : Text.format("drive %.1f mm", 1000 * amounts[i]))
                .collect(Collectors.joining(", "));
    }

    private static double toGoM(Pose2 from, double headingRad) {
        return -from.xM() * Math.cos(headingRad) - from.yM() * Math.sin(headingRad);
    }

    private static Moves least(Stream<Moves> ways) {
        return ways.min(Comparator.comparingDouble(Moves::turningRad)).orElseThrow();
    }
}
