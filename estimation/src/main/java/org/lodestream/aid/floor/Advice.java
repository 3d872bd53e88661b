package org.lodestream.aid.floor;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.floormap.Landmark;
import org.lodestream.floormap.Patterns;
import org.lodestream.geometry.Pose2;
import org.lodestream.records.Event;
import org.lodestream.records.Text;
import org.lodestream.stage.Robot;

/** Words and numbers the events that advise a robot on floor magnets. Lodestream drives nothing. */
record Advice(Robot robot, long timeUs) {
    /** Enough to carry every sensor a few millimetres across its bar. */
    private static final double READING_TURN_M = 0.004;

    void turnToRead(double radiusM) {
        send(
                Event.Type.TURN_TO_READ,
                "to read the pattern, if this is a landmark: ",
                new Moves(READING_TURN_M / radiusM, 0, -READING_TURN_M / radiusM, 0, 0),
                new EnumMap<>(Event.Value.class));
    }

    /** The move is from where the robot stands, in its own frame, to a neighbour and a heading that reads it. */
    void visit(Pose2 move, Patterns ring, double[] misfits, int places) {
        double bearingRad = Math.atan2(move.yM(), move.xM());
        List<Integer> patterns = IntStream.range(0, misfits.length)
                .filter(mask -> misfits[mask] < Visits.MISREAD)
                .map(ring::patternOf)
                .distinct()
                .sorted()
                .boxed()
                .toList();
        String side = List.of("ahead", "on the left", "behind", "on the right")
                .get(Math.floorMod(Math.round(bearingRad / (Math.PI / 2)), 4));
        send(
                Event.Type.VISIT_NEXT,
                "patterns " + patterns + " fit, and " + places + " places remain; visit the neighbour " + side + ": ",
                new Moves(
                        bearingRad,
                        move.lengthM(),
                        Math.IEEEremainder(move.yawRad() - bearingRad, 2 * Math.PI / ring.magnets()),
                        0,
                        0),
                new EnumMap<>(Event.Value.class));
    }

    /** The offset is in the stand's frame. With no next direction, the robot is to end at the stand's heading. */
    void standing(
            Stand stand, Pose2 offset, @Nullable Double nextYawRad, FloorMagnets floor, Hall.Manoeuvre manoeuvre) {
        Landmark landmark = stand.landmark();
        Pose2 own = new Pose2(landmark.xM(), landmark.yM(), landmark.yawRad())
                .to(stand.pose().then(offset));
        Map<Event.Value, Double> values = new EnumMap<>(Map.of(
                Event.Value.LANDMARK_ID,
                (double) landmark.id(),
                Event.Value.OFFSET_X_M,
                own.xM(),
                Event.Value.OFFSET_Y_M,
                own.yM(),
                Event.Value.OFFSET_YAW_RAD,
                offset.yawRad()));
        String where = Text.format(
                "on landmark %d, off by %.1f mm, %.1f mm and %.1f deg",
                landmark.id(), 1000 * own.xM(), 1000 * own.yM(), Math.toDegrees(offset.yawRad()));
        if (Math.max(Math.abs(own.xM()), Math.abs(own.yM())) <= floor.toleranceM()
                && Math.abs(offset.yawRad()) <= floor.toleranceRad()) {
            robot.out().event(new Event(robot.id(), timeUs, Event.Type.ON_LANDMARK, where, values));
        } else {
            send(
                    Event.Type.CORRECTION,
                    where + ": ",
                    Moves.toOrigin(
                            own,
                            Objects.requireNonNullElse(nextYawRad, stand.pose().yawRad()) - landmark.yawRad(),
                            manoeuvre),
                    values);
        }
    }

    private void send(Event.Type type, String words, Moves moves, Map<Event.Value, Double> values) {
        moves.addTo(values);
        robot.out().event(new Event(robot.id(), timeUs, type, words + moves.inWords(), values));
    }
}
